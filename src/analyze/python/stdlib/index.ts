import { firstArgument } from "../builtins/native.ts";
import { type Library, NativeModule } from "../library.ts";
import { abcModule } from "./abc.ts";
import { collectionsModule } from "./collections.ts";
import { copyModule } from "./copy.ts";
import { dataclassesModule } from "./dataclasses.ts";
import { enumModule } from "./enum.ts";
import { functoolsModule } from "./functools.ts";
import { globModule } from "./glob.ts";
import { importlibMachineryModule, importlibModule, importlibUtilModule } from "./importlib.ts";
import { inspectModule } from "./inspect.ts";
import { itertoolsModule } from "./itertools.ts";
import { jsonModule } from "./json.ts";
import { loggingModule } from "./logging.ts";
import { operatorModule } from "./operator.ts";
import { osPathModule } from "./os-path.ts";
import { osModule } from "./os.ts";
import { pathlibModule } from "./pathlib.ts";
import { pkgutilModule } from "./pkgutil.ts";
import { randomModule, secretsModule, uuidModule } from "./random.ts";
import { reModule } from "./re.ts";
import { stringModule } from "./string.ts";
import { sysModule } from "./sys.ts";
import { textwrapModule } from "./textwrap.ts";
import { typesModule } from "./types.ts";
import { typingModule } from "./typing.ts";

export const standardLibrary: Library = {
  modules: {
    abc: abcModule,
    collections: collectionsModule,
    contextlib: () =>
      new NativeModule("contextlib", {
        contextmanager: firstArgument,
        asynccontextmanager: firstArgument,
        nullcontext: firstArgument,
      }),
    copy: copyModule,
    dataclasses: dataclassesModule,
    enum: enumModule,
    functools: functoolsModule,
    glob: globModule,
    importlib: importlibModule,
    "importlib.machinery": importlibMachineryModule,
    "importlib.util": importlibUtilModule,
    inspect: inspectModule,
    itertools: itertoolsModule,
    json: jsonModule,
    logging: loggingModule,
    operator: operatorModule,
    os: osModule,
    "os.path": osPathModule,
    pathlib: pathlibModule,
    pkgutil: pkgutilModule,
    random: randomModule,
    re: reModule,
    secrets: secretsModule,
    string: stringModule,
    sys: sysModule,
    textwrap: textwrapModule,
    types: typesModule,
    typing: (vm) => typingModule(vm, "typing"),
    typing_extensions: (vm) => typingModule(vm, "typing_extensions"),
    uuid: uuidModule,
  },
};
