// What a view, which is the description of a component in a schedule, asks of the library.

export const suspends = ({ hook }) => hook === 'suspense' || hook === 'suspense list'
export const isList = ({ hook }) => hook === 'list' || hook === 'suspense list'

/** Lists overlap each other, and some have an argument twice. */
export const idsOf = (view) =>
  !isList(view) ? [view.id] : view.id ? [view.id, 0, view.id] : [view.id, 1]
export const nameOf = ({ resource }, id) => (id === null ? null : `${resource} ${id}`)
export const namesOf = (view) => idsOf(view).flatMap((id) => nameOf(view, id) ?? [])

export const canDisable = (view) => !suspends(view) && !/lazy|mutation|busy/.test(view.hook)
export const isEnabled = (view) => !view.isDisabled || !canDisable(view)
