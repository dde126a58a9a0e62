import { Lesson } from '../ui/Lesson'
import { refreshToken } from './requests'
import source from './requests.ts?raw'
import { TokenDesk } from './TokenDesk'

export function TokenPage() {
  return (
    <Lesson
      title="Many tabs, one refresh"
      lead="A token works once. Open more tabs, then refresh: one tab spends it, and all get the next. Close that tab midway, and another takes over."
      file="token/requests.ts"
      source={source}
    >
      <TokenDesk request={refreshToken} />
    </Lesson>
  )
}
