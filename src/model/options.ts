import type { MaybeAsync } from './basics.js';

/** Answers a location before the file system is asked: with the content, or undefined to pass. */
export type CustomResourceLoader = (location: string) => MaybeAsync<string | Uint8Array | undefined>;

/** The options of a context that are plain data, and so can also stand in roastery.config.json. */
export interface PlainOptions {
  /** Base of every relative path. Default: the working directory. */
  root?: string;
  /** Folders, globs or workspace package names to scan for components. */
  scan?: string[];
  /** XML, YAML or JSON bean files; globs and `classpath:` are allowed. */
  config?: string[];
  /** Classes to register without scanning their folder: './app.ts#AppConfig'. */
  classes?: string[];
  /** `qualified` names a scanned class by its dotted name, so that two folders may each have a `UserService`. Default `simple`. */
  beanNames?: 'simple' | 'qualified';
  /** Folders against which `classpath:` locations and dotted class names resolve. Default: root and root/src. */
  classpath?: string[];
  profiles?: string[];
  /** Properties that win over every other source. Their values are literal. */
  properties?: Record<string, unknown>;
  /** Import and create a bean only when it is first needed. Default false. */
  lazy?: boolean;
  /** Default true. */
  allowCircularReferences?: boolean;
  /** Default true. */
  allowBeanDefinitionOverriding?: boolean;
  /** Scanner threads; 0 keeps all work on the calling thread. Default: chosen from the amount of work. */
  workers?: number;
  /** Folder of the cache, or false for none. Default: node_modules/.cache/roastery under root. */
  cache?: string | false;
  /** Packages that Node's own loader runs, and no pack: 'sharp', '@aws-sdk/*', or '*' for all. */
  leaveToNode?: string[];
}
