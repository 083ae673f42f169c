import type { ScriptSyntaxError } from "../../model/scripts.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Rule } from "../rule.ts";
import { gridSyntaxErrors } from "./grid-code.ts";

export const clientsideSyntax: Rule = {
  name: "clientside-syntax",
  level: "error",
  summary: "JavaScript, inline, in an asset or in a grid, that does not parse",
  toleratesBrokenCode: true,
  checkApp: (app, project) => [...app.scripts.syntaxErrors.map(report), ...gridSyntaxErrors(app, project)],
};

function report(error: ScriptSyntaxError): Finding {
  const { span, message, certain, callback } = error;
  const subject = callback ? "The JavaScript of this clientside callback" : "This asset";
  return {
    span,
    message: `${subject} does not parse: ${message}`,
    consequence: callback
      ? "The browser never defines the function, and the callback fails each time that it is due."
      : "The browser runs none of the file, so nothing that it defines exists.",
    help: helpFor(error),
    names: [message],
    severity: certain ? "error" : "warning",
    related: callback ? [{ span: callback.span, message: "the callback is registered here" }] : [],
  };
}

function helpFor({ span, message, callback }: ScriptSyntaxError): string {
  if (message.includes("</script")) return "Write it as `<\\/script`, in a raw string.";
  if (message.includes("as a module")) return "Rename the file to `.mjs`, or do without `import` and `export`.";
  if (message === "it ends too early") return "Close every bracket that the code opens.";
  const restOfLine = /.*/.exec(span.file.text.slice(span.start, span.end + 200))?.[0] ?? "";
  if (callback && message.startsWith("unterminated") && /\\[nr"']/.test(restOfLine))
    return 'Python has already replaced the escape in it. Use a raw string (`r"""`), or double the backslash.';
  if (callback && /^unexpected `(const|let|var|return|if)`$/.test(message))
    return "Look for a missing bracket before it. The code must begin with the function itself.";
  return "Correct the code at this place, or just before it.";
}
