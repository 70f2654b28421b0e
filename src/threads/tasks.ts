// Work that is cut into numbered tasks, which threads take one at a time.

/** What every thread is told. */
export interface Assignment {
  program: "kernel" | "cog";
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** The thread's own working memory. */
  scratchAddress: number;
  taskCount: number;
  /** Shared by the threads: the next task that none has taken. */
  nextTask: Int32Array;
}

/** One thread's part of the work. It awaits `pause` before each task. */
export type Perform<Given extends Assignment, Result> = (given: Given, pause?: () => Promise<void>) => Promise<Result>;

export const newCounter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

export async function takeTasks(
  { nextTask, taskCount }: Assignment,
  run: (task: number) => void,
  pause?: () => Promise<void>,
): Promise<void> {
  const take = (): number => Atomics.add(nextTask, 0, 1);
  for (let task = take(); task < taskCount; task = take()) {
    if (pause) await pause();
    run(task);
  }
}

export function dropTasks({ nextTask, taskCount }: Pick<Assignment, "nextTask" | "taskCount">): void {
  Atomics.store(nextTask, 0, taskCount);
}
