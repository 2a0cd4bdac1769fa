declare module "idlize/IdleQueue.mjs" {
  export class IdleQueue {
    pushTask(task: () => void): void
  }
}
