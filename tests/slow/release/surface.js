// Prints, as JSON, every name that the package installed in the working folder offers.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";

const user = resolve("user.js");
const require = createRequire(user);
const manifest = JSON.parse(readFileSync("node_modules/nocopy/package.json", "utf8"));
const entries = Object.keys(manifest.exports).map((key) => `nocopy${key.slice(1)}`);
const modules = entries.filter((entry) => !entry.endsWith(".json"));

// An `import` resolves from the file that holds it.
ts.sys.writeFile(user, "export const load = (name) => import(name);");
const { load } = await import(pathToFileURL(user).href);

async function values(entry) {
  const describe = (how, module) => [
    `${how} ${entry}: ${typeof module}`,
    ...Object.keys(module).map((name) => `${how} ${entry}: ${typeof module[name]} ${name}`),
  ];
  return [...describe("require", require(entry)), ...describe("import", await load(entry))];
}

function types(extension) {
  const file = resolve(`types.${extension}`);
  ts.sys.writeFile(file, modules.map((entry, i) => `import * as m${i} from "${entry}";`).join("\n"));
  const options = { module: ts.ModuleKind.NodeNext, lib: ["lib.es2022.d.ts"], types: [] };
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  const isOwn = ({ declarations = [] }) =>
    declarations.some(
      (each) =>
        !program.isSourceFileDefaultLibrary(each.getSourceFile()) &&
        !(ts.getCombinedModifierFlags(each) & ts.ModifierFlags.NonPublicAccessibilityModifier),
    );
  const membersOf = (type) =>
    type
      .getProperties()
      .filter(isOwn)
      .map((member) => checker.symbolToString(member));

  return program.getSourceFile(file).statements.flatMap(({ moduleSpecifier }) => {
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    const prefix = `.${extension} ${moduleSpecifier.text}:`;
    if (!module) return [];
    const names = checker.getExportsOfModule(module).flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const members = [
        ...membersOf(checker.getDeclaredTypeOfSymbol(symbol)).map((name) => `#${name}`),
        ...membersOf(checker.getTypeOfSymbol(symbol)).map((name) => `.${name}`),
      ];
      return ["", ...members].map((member) => `${prefix} ${exported.name}${member}`);
    });
    return [prefix, ...names];
  });
}

const names = [...entries, ...Object.keys(manifest.bin), ...types("mts"), ...types("cts")];
// Last, since `nocopy/register` changes how modules load.
for (const entry of modules) names.push(...(await values(entry)));
console.log(JSON.stringify(names));
