"""Manages the users of the web app."""

from fmeagraph.api.base import Base
from fmeagraph.model.results import User

__all__ = ["Users"]


class Users(Base):
    """The methods of ``Repository`` for users. Anyone who can open the repository directly can call them."""

    def users(self) -> list[User]:
        """List the users who can sign in to the web app.

        Returns:
            The users, in order of name. The list is empty if the repository does not exist.

        Raises:
            StoreError: The repository exists but cannot be read.

        Example:
            >>> user = repo.add_user("ben", "a long password")
            >>> repo.users()
            [User(name='ben', role='viewer', has_token=False)]
        """
        from fmeagraph.users import users

        with self._lock:
            return self._store.read(lambda: users(self._store)) if self._store.exists() else []

    def add_user(self, name: str, password: str, role: str = "viewer") -> User:
        """Add a user of the web app, or replace a user's password and role.

        Replacing them signs the user out and cancels their token. The repository is created if it does not exist.

        Args:
            name: The name to sign in with: up to 80 letters, digits, spaces and the characters ``. @ ' -``.
            password: The password, of at least 10 characters. Only its hash is stored.
            role: ``viewer`` or ``editor``.

        Returns:
            The user.

        Raises:
            BadInput: The name or role is not valid, or the password is too short.
            StoreError: The repository cannot be written.

        Example:
            >>> repo.add_user("ben", "a long password", role="editor")
            User(name='ben', role='editor', has_token=False)
        """
        from fmeagraph.users import password_hash, put_user

        hashed = password_hash(name, password, role)
        return self._write(lambda: put_user(self._store, name, hashed, role), create=True)

    def remove_user(self, name: str) -> User:
        """Remove a user of the web app, and sign them out. Their name stays in the history.

        Args:
            name: The user's name.

        Returns:
            The user who was removed.

        Raises:
            NotFound: No user has this name.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> user = repo.add_user("ben", "a long password")
            >>> repo.remove_user("ben").name, repo.users()
            ('ben', [])
        """
        from fmeagraph.users import remove_user

        return self._write(lambda: remove_user(self._store, name))

    def new_token(self, name: str) -> str:
        """Create a token that lets scripts use the HTTP API as a user. It replaces the user's previous token.

        Args:
            name: The user's name.

        Returns:
            The token. Only its hash is stored, so it cannot be shown again.

        Raises:
            NotFound: No user has this name.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> user = repo.add_user("ben", "a long password")
            >>> repo.new_token("ben").startswith("fg_"), repo.users()[0].has_token
            (True, True)
        """
        from fmeagraph.users import new_token

        return self._write(lambda: new_token(self._store, name))
