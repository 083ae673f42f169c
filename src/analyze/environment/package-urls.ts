const VERSION = String.raw`\d+(?:\.\d+)+(?:\.?(?:a|b|rc|post|dev)\d+)*`;
const TAG = new RegExp(`^(?:refs/tags/)?v?(${VERSION})$`);
/** A wheel, a source archive or a conda package. */
const ARCHIVE = new RegExp(String.raw`^([\w.-]+?)-(${VERSION})(?:[-+%].*)?\.(?:whl|tar\.gz|tar\.bz2|zip|conda)$`);
/** A revision of a repository: as pip names it, or as the archive that GitHub makes of it. */
const REVISION = /\/([\w.-]+?)(?:\.git)?(?:@|\/archive\/)([^@]+?)(?:\.zip|\.tar\.gz)?$/;

export interface UrlTarget {
  readonly name: string | undefined;
  readonly version: string | undefined;
}

/** `v2.18.2` names a release. A branch or a commit does not. */
export function versionOfTag(tag: string): string | undefined {
  return TAG.exec(tag)?.[1];
}

/** What a URL or a path says of the package that it leads to. */
export function targetOfUrl(url: string): UrlTarget {
  const path = url.replace(/[?#].*/s, "").replace(/^[\w+]+:\/\/[^/]*/, "");
  const [, archived, version] = ARCHIVE.exec(path.split(/[/\\]/).at(-1) ?? "") ?? [];
  if (archived) return { name: archived, version };
  const [, repository, revision = ""] = REVISION.exec(path) ?? [];
  return { name: /[#&]egg=([\w.-]+)/.exec(url)?.[1] ?? repository, version: versionOfTag(revision) };
}
