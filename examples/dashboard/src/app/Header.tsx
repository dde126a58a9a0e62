import { useAppDispatch, useAppSelector } from './hooks'
import logo from './logo.svg'
import { pages, type Page } from './pages'
import { loggedIn, loggedOut } from './sessionSlice'

export function Header({ current }: { current: Page }) {
  const dispatch = useAppDispatch()
  const isLoggedIn = useAppSelector((state) => state.session.isLoggedIn)

  return (
    <header className="header">
      <span className="brand">
        <img src={logo} alt="" width={26} height={26} />
        redux-inflight
      </span>
      <button onClick={() => dispatch(isLoggedIn ? loggedOut() : loggedIn())}>
        {isLoggedIn ? 'Log out' : 'Log in'}
      </button>
      <nav>
        {pages.map((page) => (
          <a key={page.hash} href={page.hash} aria-current={page === current && 'page'}>
            {page.label}
          </a>
        ))}
      </nav>
    </header>
  )
}
