import './Source.css'

const IMPORT_LINE = /^import .*\n/gm
const TOKEN = /(\/\/.*|'.*?'|`.*?`|\b(?:export|const|async|await|return)\b)/

/** Shows a file that the page really runs, so that the code on screen cannot go out of date. */
export function Source({ file, source }: { file: string; source: string }) {
  // Splitting on a capturing group puts the tokens at the odd positions.
  const pieces = source.replace(IMPORT_LINE, '').trim().split(TOKEN)

  return (
    <figure className="source">
      <figcaption>src/{file}</figcaption>
      <pre tabIndex={0}>
        {pieces.map((piece, index) => (
          <span key={index} className={index % 2 ? classOf(piece) : undefined}>
            {piece}
          </span>
        ))}
      </pre>
    </figure>
  )
}

function classOf(token: string) {
  if (token.startsWith('//')) return 'source-comment'
  return /^\w/.test(token) ? 'source-keyword' : 'source-string'
}
