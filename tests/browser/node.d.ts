// Node.js comes without type declarations.
declare const require: any, process: any, module: any;
declare module "child_process";
declare module "events";
declare module "fs";
declare module "path";
declare module "url";
