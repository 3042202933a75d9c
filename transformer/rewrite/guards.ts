// The places of views and lists from elsewhere, each with the test that it is what its type says.
import type { Scope, Site } from "../emit/site.js";
import { siteOfView } from "../emit/view-class.js";
import { identityOf } from "../layout/identity.js";
import type { ListNode, StructNode } from "../layout/model.js";
import type { Place } from "./rewriter.js";

/** For code that may not use the runtime, and so reads the host's byte order from a view. */
export function withNative(scope: Scope, native: string): Scope {
  return { emit: scope.emit, native, name: (hint) => scope.name(hint), temp: () => scope.temp() };
}

export function guardStruct(node: StructNode, object: string, scope: Scope): Place {
  const site = siteOfView(node, object, "view", withNative(scope, `${object}.$native`));
  return { node, site, object, guard: `${object}?.$layout === "${identityOf(node)}"` };
}

export function guardList(node: ListNode, object: string, scope: Scope): Place {
  const [data, at, little, length] = ["data", "offset", "little", "length"].map(
    (name) => `${object}.$${name}`,
  );
  const site: Site = {
    scope: withNative(scope, `${object}.$native`),
    backing: "view",
    data,
    at,
    end: "0",
    little,
    path: '""',
  };
  return { node, site, length, object, guard: `${object}?.$item === "${identityOf(node.item)}"` };
}

/** A statement that tests a place's guard once and keeps its memory and offset, and the place that they make. */
export function keepGuarded(place: Place, scope: Scope): [statement: string, place: Place] {
  const [data, at] = [scope.name("data"), scope.name("at")];
  const guard = `${data} !== undefined`;
  const statement = `const ${data} = ${place.guard ?? "true"} ? ${place.site.data} : undefined, ${at} = ${guard} ? ${place.site.at} : 0;`;
  return [statement, { ...place, guard, site: { ...place.site, data, at } }];
}
