import { TokenDesk } from '../token/TokenDesk'
import { Lesson } from '../ui/Lesson'
import { refreshOwnToken } from './token'
import source from './token.ts?raw'

export function NaiveTokenPage() {
  return (
    <Lesson
      title="Many tabs, one winner"
      lead="Open more tabs, then refresh. They all spend the same token, and the server refuses all but the first."
      file="naive/token.ts"
      source={source}
    >
      <TokenDesk request={refreshOwnToken} />
    </Lesson>
  )
}
