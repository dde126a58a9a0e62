const COMMAND_TIME = 2000

/** Neither client gives up on a server that has gone silent, which would hang a caller. */
export function withDeadline<T>(reply: Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout>
  return new Promise<T>((resolve, reject) => {
    const fail = () => reject(new Error(`Redis did not answer within ${COMMAND_TIME} ms.`))
    // After a pause of this process, the reply may be waiting. The second timer lets it be read.
    timer = setTimeout(() => (timer = setTimeout(fail, 100)), COMMAND_TIME)
    reply.then(resolve, reject)
  }).finally(() => clearTimeout(timer))
}
