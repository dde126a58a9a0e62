import { useId } from 'react'
import './Choice.css'

interface Props<Value> {
  label: string
  options: { label: string; value: Value }[]
  value: Value
  onChange: (value: Value) => void
}

/** Radio buttons drawn as one segmented control. */
export function Choice<Value>({ label, options, value, onChange }: Props<Value>) {
  const name = useId()

  return (
    <div className="choice" role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option.label}>
          <input
            type="radio"
            name={name}
            checked={option.value === value}
            onChange={() => onChange(option.value)}
          />
          {option.label}
        </label>
      ))}
    </div>
  )
}
