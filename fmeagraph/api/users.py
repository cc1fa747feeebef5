"""The web app's users."""

from fmeagraph.api.base import Base
from fmeagraph.model.results import User

__all__ = ["Users"]


class Users(Base):
    """See ``Repository``. Whoever can open the repository itself needs no user, and can manage them."""

    def users(self) -> list[User]:
        """Who may sign in to the web app."""
        from fmeagraph.users import users

        with self._lock:
            return self._store.read(lambda: users(self._store)) if self._store.exists() else []

    def add_user(self, name: str, password: str, role: str = "viewer") -> User:
        """Add a ``viewer`` or an ``editor``, or give one a new password and role."""
        from fmeagraph.users import password_hash, put_user

        hashed = password_hash(name, password, role)
        return self._write(lambda: put_user(self._store, name, hashed, role), create=True)

    def remove_user(self, name: str) -> User:
        """Remove a user, which signs them out."""
        from fmeagraph.users import remove_user

        return self._write(lambda: remove_user(self._store, name))

    def new_token(self, name: str) -> str:
        """A token with which scripts act as a user. It replaces their last, and cannot be shown again."""
        from fmeagraph.users import new_token

        return self._write(lambda: new_token(self._store, name))
