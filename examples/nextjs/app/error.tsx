'use client'

export default function ErrorPage({ error, retry }: { error: Error; retry: () => void }) {
  return (
    <section>
      <h2>This page did not load</h2>
      <p role="alert">{error.message}</p>
      <button onClick={retry}>Try again</button>
    </section>
  )
}
