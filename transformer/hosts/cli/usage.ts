/** A mistake in the arguments, which exits with 2. */
export class UsageError extends Error {}

export const HELP = `Usage: nocopy <command> [options]

Commands:
  init [--yes] [-p PROJECT]     Add the plugin to tsconfig.json and install what is missing
  build [-p PROJECT] [options]  Compile a project as tsc does, with the plugin
  layout FILE [TYPE]            Show layouts as tables and bit diagrams; see 'nocopy layout --help'
  inspect FILE TYPE DATA        Show a data file as a tree of fields; see 'nocopy inspect --help'
  import FILE.ksy [-o FILE.ts]  Turn a Kaitai Struct description into layouts; see 'nocopy import --help'

Options of build:
  -p, --project PATH   A tsconfig file, or its folder (default: the nearest tsconfig.json)
  -w, --watch          Build again after each edit
  -b, --build          Build the referenced projects too; takes --force, --verbose and --clean
      --noEmit         Only report errors
  Any other compiler option, such as --outDir or --incremental, overrides the config.

Options:
  -h, --help           Show this help
  -v, --version        Show the version

Exit codes: 0 on success, 1 on errors, 2 on wrong usage.`;
