import type { App } from "../../model/app.ts";
import type { Component } from "../../model/layout.ts";

export type Kind = Pick<Component, "library" | "type">;

export const HTML = "dash.html";
export const BOOTSTRAP = "dash_bootstrap_components";
export const MANTINE = "dash_mantine_components";
export const ANTD = "feffery_antd_components";

/** How a library's component takes a click. Its count goes up on every click within it, and on no other. */
interface Control {
  /** It passes `data-*` properties on to the element that takes the click. */
  readonly takesAttributes: boolean;
  /** It is a `<button>`, unless given an `href`, so the browser drops clicks while it is disabled. */
  readonly isButton: boolean;
}

const CONTROLS: Readonly<Record<string, Control>> = {
  [`${MANTINE}.Button`]: { takesAttributes: true, isButton: true },
  [`${MANTINE}.ActionIcon`]: { takesAttributes: true, isButton: true },
  [`${MANTINE}.UnstyledButton`]: { takesAttributes: true, isButton: true },
  [`${MANTINE}.MenuItem`]: { takesAttributes: true, isButton: true },
  [`${MANTINE}.NavLink`]: { takesAttributes: true, isButton: false },
  [`${BOOTSTRAP}.Button`]: { takesAttributes: false, isButton: true },
  [`${BOOTSTRAP}.Badge`]: { takesAttributes: false, isButton: false },
  [`${ANTD}.AntdButton`]: { takesAttributes: false, isButton: true },
  "dash.dcc.Button": { takesAttributes: false, isButton: true },
};

/** `undefined` for a component that is not known to count exactly the clicks that dash-relay would see. */
export function controlOf(app: App, { library, type }: Kind): Control | undefined {
  if (library === HTML) return { takesAttributes: true, isButton: type === "Button" };
  const control = CONTROLS[`${library}.${type}`];
  if (library !== MANTINE || !control) return control;
  const version = app.environment.versionOf("dash-mantine-components");
  return version.source === "latest" || version.atLeast("0.14").holds
    ? control
    : { ...control, takesAttributes: false };
}

/** False for the libraries that have no click counts at all. */
export function canBeClicked({ library, type }: Kind): boolean {
  return library === "dash.dcc" ? /Button|Clipboard|Confirm/.test(type) : !/table|grid|cytoscape|iconify/.test(library);
}

const PLAIN_PARENTS: Readonly<Record<string, RegExp>> = {
  [HTML]: /^(Div|Span|P|Section|Article|Aside|Main|Header|Footer|Nav|Form|Li|Td|Th|H[1-6]|Center|Small|Figure|Dd)$/,
  [BOOTSTRAP]:
    /^(Container|Col|Card|CardBody|CardHeader|CardFooter|ModalBody|Alert|Form|Stack|Collapse|ListGroupItem)$/,
  [MANTINE]: /^(MantineProvider|Box|Container|Paper|Center|Flex|Stack|Group|GridCol|AppShell|AppShellMain|TableTd)$/,
  [ANTD]: /^(AntdCol|AntdRow|AntdSpace|AntdFlex|AntdCenter|AntdConfigProvider)$/,
};

/** Whether it renders its children as they come, without looking at them or styling them by position. */
export function isPlainParent({ library, type }: Kind): boolean {
  return PLAIN_PARENTS[library]?.test(type) ?? false;
}

const INERT: Readonly<Record<string, RegExp>> = {
  [HTML]:
    /^(Div|Span|A|P|I|B|U|S|Em|Strong|Small|Su[bp]|Mark|Abbr|Code|Pre|Kbd|Time|Img|Picture|Br|Hr|H[1-6]|[UOD]l|Li|D[td]|Table|T[rdh]|Thead|Tbody|Tfoot|Section|Article|Header|Footer|Figure|Figcaption|Blockquote|Center|Progress|Meter)$/,
  [BOOTSTRAP]: /^(Container|Row|Col|Stack|Card(Body|Header|Footer|Img|ImgOverlay)?|Badge|Progress)$/,
  [MANTINE]:
    /^(Box|Container|Paper|Card|CardSection|Center|Flex|Stack|Group|Grid|GridCol|SimpleGrid|Space|Divider|Text|Title|Code|Kbd|Mark|Highlight|Badge|ThemeIcon|Avatar|Image|Indicator|ColorSwatch|Loader|Progress|TableTd)$/,
  [ANTD]: /^Antd(Icon|Row|Col|Space|Flex|Center|Divider|Avatar|Badge)$/,
  dash_iconify: /^DashIconify$/,
  "dash.dcc": /^Store$/,
};

/** Whether it is known to do nothing with a click, and to draw its content in place, so that clicks just pass through. */
export function isInert({ library, type, props }: Component): boolean {
  return (INERT[library]?.test(type) ?? false) && !props.has("href");
}

/** Whether it is known to leave the clicks of its children to them. */
export function leavesClicks({ library, type }: Kind): boolean {
  return library === "dash.dcc" ? type !== "ConfirmDialogProvider" : library in PLAIN_PARENTS;
}
