export * from "./browser.ts";
export * from "./callbacks.ts";
export * from "./dash-page.ts";
export * from "./python.ts";
export * from "./server.ts";
