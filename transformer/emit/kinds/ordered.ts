import type { OrderedNode } from "../../layout/model.js";
import { enter } from "../place.js";
import type { Kind } from "../types.js";

export const ordered: Kind<OrderedNode> = {
  read: (node, place) => place.scope.emit.read(...enter(node, place)),

  decode: (node, place) => place.scope.emit.decode(...enter(node, place)),

  prepare(node, value, place, checks) {
    const [content, inner] = enter(node, place);
    return place.scope.emit.prepare(content, value, inner, checks);
  },

  put(node, value, place, output) {
    const [content, inner] = enter(node, place);
    return place.scope.emit.put(content, value, inner, output);
  },

  tour: (node, place, tour) => place.scope.emit.tour(...enter(node, place), tour),

  measure: (node, place) => place.scope.emit.measure(...enter(node, place)),

  blame: (node, place) => place.scope.emit.blame(...enter(node, place)),

  flipReads: () => false,

  walk: (node, place, pass) => !pass.startsWith("flip") && place.scope.emit.walk(...enter(node, place), pass),
};
