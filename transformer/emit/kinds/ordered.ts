import type { OrderedNode } from "../../layout/model.js";
import { enter, type Kind } from "../site.js";

export const ordered: Kind<OrderedNode> = {
  read: (node, site) => site.scope.emit.read(...enter(node, site)),

  decode: (node, site) => site.scope.emit.decode(...enter(node, site)),

  prepare(node, value, site, checks) {
    const [content, inner] = enter(node, site);
    return site.scope.emit.prepare(content, value, inner, checks);
  },

  measure: (node, site) => site.scope.emit.measure(...enter(node, site)),

  walk: (node, site, pass) =>
    pass.startsWith("flip") ? "" : site.scope.emit.walk(...enter(node, site), pass),
};
