// The language-service plugin. tsserver 4.9 and 5.0 take only a bare package name, and all versions ignore `exports`
// and load `main`. They do apply `typesVersions` to that path, which is how package.json sends them here.
import type { Compiler, TS } from "../../compiler.js";
import type { Project } from "../../project.js";
import { withLayoutErrors } from "./errors.js";
import { withLayoutFacts } from "./hover.js";
import { Projects } from "./projects.js";

function create(ts: Compiler, info: TS.server.PluginCreateInfo): TS.LanguageService {
  const service = info.languageService;
  const projects = new Projects(ts);

  /** Whatever goes wrong here, the user still gets TypeScript's own answer. */
  function amended<T>(answer: T, name: string, amend: (project: Project, file: TS.SourceFile) => T): T {
    try {
      const program = service.getProgram();
      const file = program?.getSourceFile(name);
      if (!program || !file) return answer;
      const project = projects.of(program);
      return project.usesNocopy ? amend(project, file) : answer;
    } catch (error) {
      info.project.projectService.logger.info(`nocopy failed on ${name}: ${(error as Error)?.stack}`);
      return answer;
    }
  }

  return {
    ...service,
    getSemanticDiagnostics(name, ...rest) {
      const own = service.getSemanticDiagnostics(name, ...rest);
      return amended(own, name, (project, file) => withLayoutErrors(own, project, file));
    },
    getQuickInfoAtPosition(name, ...rest) {
      const own = service.getQuickInfoAtPosition(name, ...rest);
      return own && amended(own, name, (project, file) => withLayoutFacts(own, project, file));
    },
  };
}

function plugin({ typescript }: { typescript: Compiler }): TS.server.PluginModule {
  return { create: (info) => create(typescript, info) };
}

export = plugin;
