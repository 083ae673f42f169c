#!/usr/bin/env bash
# release.sh TAG: builds the packages of a release into build/release. It needs `npm ci` first, and Python with pip.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(node --print 'require("./package.json").version')
if [[ ${1-} != "v$version" ]]; then
  echo "release.sh: package.json has version $version, so the tag must be v$version, not '${1-}'." >&2
  exit 2
fi

rm -rf build/release
mkdir -p build/release
npm pack --pack-destination build/release
python3 -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir build/release .
npm run package:vscode -- build/release
