const account = (name, team, titles) => ({
  name,
  team,
  tasks: titles.map((title, index) => ({ id: index + 1, title, isDone: index === 0 })),
  activity: [`${name} added ${titles.length} tasks`, `${name} finished “${titles[0]}”`],
})

/** The API's data as it starts, by user. */
export const createAccounts = () =>
  new Map([
    [
      'ada',
      account('Ada', 'Observatory', [
        'Clean the mirror',
        'Align the mount',
        'Chart the comet',
        'Publish the plates',
      ]),
    ],
    ['max', account('Max', 'Bakery', ['Feed the starter', 'Order rye flour', 'Mend the oven'])],
  ])
