import { layout, type Bytes } from "nocopy";

export const Magic = layout<Bytes<4>>();
