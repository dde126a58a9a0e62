import { useSyncExternalStore } from 'react'
import { network, switchNetwork } from '../app/network'
import { Choice } from '../ui/Choice'

export function NetworkControl() {
  const isOnline = useSyncExternalStore(network.subscribe, network.isActive)

  return (
    <div>
      Network
      <Choice
        label="Network"
        options={[
          { label: 'Online', value: true },
          { label: 'Offline', value: false },
        ]}
        value={isOnline}
        onChange={switchNetwork}
      />
    </div>
  )
}
