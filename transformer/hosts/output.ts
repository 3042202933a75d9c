// What a host is given for a file. The entries' declarations name these, so they must not need the compiler's.

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface Output {
  readonly code: string;
  readonly map: SourceMap;
}
