// Asking the checker about every property access would slow each build, so only these names are asked about.
import { ts, type TS } from "../compiler.js";
import { constantName, forEachPart, nameOfBase } from "../syntax.js";
import { basesOf, isOwnFile, ownName, symbolAt } from "./symbols.js";

function derivedInterfaces(file: TS.SourceFile): TS.InterfaceDeclaration[] {
  const found: TS.InterfaceDeclaration[] = [];
  const visit = (node: TS.Node): void => {
    if (ts.isInterfaceDeclaration(node)) {
      if (node.heritageClauses) found.push(node);
    } else if (
      !file.isDeclarationFile ||
      node === file ||
      ts.isModuleDeclaration(node) ||
      ts.isModuleBlock(node)
    ) {
      forEachPart(node, visit);
    }
  };
  if (file.text.includes("interface") && file.text.includes("extends")) visit(file);
  return found;
}

/** Tells layouts from other interfaces by their bases' symbols, which spares the checker their members. */
export class LayoutInterfaces {
  private readonly verdicts = new Map<TS.Symbol, boolean>();

  constructor(private readonly checker: TS.TypeChecker) {}

  isLayout(declaration: TS.InterfaceDeclaration): boolean {
    return this.reachesNoCopy(this.checker.getSymbolAtLocation(declaration.name));
  }

  /** The name of every field of every layout that these files declare. */
  fieldNames(files: readonly TS.SourceFile[]): Set<string | undefined> {
    const layouts = files.flatMap(derivedInterfaces).filter((declaration) => this.isLayout(declaration));
    const names = layouts.flatMap(({ members }) => members.map(({ name }) => name && constantName(name)));
    return new Set(files.some((file) => this.namesSwitch(file)) ? [...names, "case", "value"] : names);
  }

  /** A `Switch` reads as a view too. Asking about every `.value` is worth it only where a program has one. */
  private namesSwitch(file: TS.SourceFile): boolean {
    const visit = (node: TS.Node): boolean | undefined =>
      ts.isIdentifier(node)
        ? node.text === "Switch" && ownName(this.checker, symbolAt(this.checker, node)) === "Switch"
        : ts.forEachChild(node, visit);
    if (!/\bSwitch\s*(<|as\b)/.test(file.text) || isOwnFile(this.checker, file)) return false;
    return visit(file) === true;
  }

  private reachesNoCopy(symbol: TS.Symbol | undefined): boolean {
    if (!symbol) return false;
    if (!this.verdicts.has(symbol)) {
      this.verdicts.set(symbol, false);
      const bases =
        symbol.flags & ts.SymbolFlags.TypeAlias
          ? [this.checker.getDeclaredTypeOfSymbol(symbol).getSymbol()]
          : basesOf(symbol.declarations?.filter(ts.isInterfaceDeclaration) ?? []).map((base) =>
              symbolAt(this.checker, nameOfBase(base)),
            );
      this.verdicts.set(
        symbol,
        ownName(this.checker, symbol) === "NoCopy" || bases.some((base) => this.reachesNoCopy(base)),
      );
    }
    return this.verdicts.get(symbol)!;
  }
}
