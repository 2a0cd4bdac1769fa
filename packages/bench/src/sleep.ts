export const sleep = (millis: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, millis))

/** What runs in place of a job, for about as long as one, to show the foreground by itself. */
export const noJob = (): Promise<void> => sleep(800)
