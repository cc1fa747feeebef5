"""Manages the web app's users and their sign-ins. Passwords and tokens are stored only as hashes."""

import hashlib
import hmac
import re
import secrets
import time
from typing import Any

from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.results import User
from fmeagraph.model.statuses import UserRole
from fmeagraph.store import Store

__all__ = ["new_token", "password_hash", "put_user", "remove_user", "session_for_password", "user_for_secret", "users"]

_USERS = "private: users"
_NAME = re.compile(r"[\w.@'-]+(?: [\w.@'-]+)*")
_MAX_NAME_LENGTH = 80
_MIN_PASSWORD_LENGTH = 10
_MAX_EXPIRY_DIGITS = 11
_SESSION_SECONDS = 12 * 3600
_COST = (2**15, 8, 3)  # The scrypt parameters n, r and p.


def _scrypt(password: str, salt: str, cost: tuple[int, ...]) -> str:
    n, r, p = cost
    return hashlib.scrypt(password.encode(errors="replace"), salt=salt.encode(), n=n, r=r, p=p, maxmem=2**27).hex()


def password_hash(name: str, password: str, role: str) -> list[Any]:
    """Validate a new user and hash the password. Hashing is slow, so call this outside a transaction."""
    if not _NAME.fullmatch(name) or len(name) > _MAX_NAME_LENGTH:
        raise BadInput(f"A user's name has up to {_MAX_NAME_LENGTH} letters, digits, spaces and . @ ' -")
    if role not in list(UserRole):
        raise BadInput(f'"{role}" is not a role. Use {" or ".join(UserRole)}.')
    if len(password) < _MIN_PASSWORD_LENGTH:
        raise BadInput(f"A password needs at least {_MIN_PASSWORD_LENGTH} characters.")
    salt = secrets.token_hex(16)
    return [salt, _COST, _scrypt(password, salt, _COST)]


def users(store: Store) -> list[User]:
    """List the users, sorted by name."""
    return [User(name, each["role"], bool(each["token"])) for name, each in store.entries(_USERS).items()]


def put_user(store: Store, name: str, password: list[Any], role: str) -> User:
    """Add or replace a user. Replacing a user ends their sessions and revokes their token."""
    store.put_entries(_USERS, {name: {"role": role, "password": password, "token": "", "key": secrets.token_hex(32)}})
    return User(name, role, False)


def _entry(store: Store, name: str) -> dict[str, Any]:
    for entry in store.entries(_USERS, [name]).values():
        return dict(entry)
    raise NotFound(f'There is no user "{name}". To see them: fmeagraph user list')


def remove_user(store: Store, name: str) -> User:
    """Remove a user. Their name stays on the changes that they made."""
    entry = _entry(store, name)
    store.put_entries(_USERS, {name: None})
    return User(name, entry["role"], False)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def new_token(store: Store, name: str) -> str:
    """Create a token for scripts. It replaces the user's previous token."""
    token = f"fg_{secrets.token_urlsafe(32)}"
    store.put_entries(_USERS, {name: _entry(store, name) | {"token": _digest(token)}})
    return token


def _signed_session(name: str, expiry: str, key: str) -> str:
    claim = f"{name.encode().hex()}.{expiry}"
    return f"{claim}.{hmac.new(key.encode(), claim.encode(errors='replace'), 'sha256').hexdigest()}"


def _new_session(name: str, entry: dict[str, Any]) -> str:
    """Return a signed session. Any process can verify it, so nothing is written to the repository."""
    return _signed_session(name, str(int(time.time()) + _SESSION_SECONDS), entry["key"])


def session_for_password(store: Store, name: str, password: str) -> str | None:
    """Return a new session if the password is correct. An unknown name takes as long to check as a known one."""
    entry = store.read(lambda: store.entries(_USERS, [name])).get(name)
    salt, cost, stored_hash = entry["password"] if entry else ("", _COST, "")
    return (
        _new_session(name, entry) if hmac.compare_digest(_scrypt(password, salt, cost), stored_hash) and entry else None
    )


def user_for_secret(store: Store, secret: str) -> User | None:
    """Return the user that a token or a session belongs to, or None."""
    expiry = ([*secret.split("."), "", ""])[1]
    unexpired = (
        expiry.isascii() and expiry.isdigit() and len(expiry) <= _MAX_EXPIRY_DIGITS and int(expiry) > time.time()
    )
    for name, entry in store.entries(_USERS).items():
        signed_in = unexpired and hmac.compare_digest(
            _digest(_signed_session(name, expiry, entry["key"])), _digest(secret)
        )
        if signed_in or hmac.compare_digest(entry["token"], _digest(secret)):
            return User(name, entry["role"], bool(entry["token"]))
    return None
