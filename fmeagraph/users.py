"""The people who may use the web app. Only hashes of their passwords and tokens are kept."""

import hashlib
import hmac
import re
import secrets
import time
from typing import Any

from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.results import User
from fmeagraph.store import Store

__all__ = ["by_password", "by_secret", "new_token", "password_hash", "put_user", "remove_user", "users"]

_USERS = "private: users"
_ROLES = ("viewer", "editor")
_NAME = re.compile(r"[\w.@'-]+(?: [\w.@'-]+)*")
_SHORTEST_PASSWORD = 10
_SESSION_SECONDS = 12 * 3600
_COST = (2**15, 8, 3)


def _scrypt(password: str, salt: str, cost: tuple[int, ...]) -> str:
    n, r, p = cost
    return hashlib.scrypt(password.encode(errors="replace"), salt=salt.encode(), n=n, r=r, p=p, maxmem=2**27).hex()


def password_hash(name: str, password: str, role: str) -> list[Any]:
    """Checks a new user, and does the slow part before any transaction begins."""
    if not _NAME.fullmatch(name) or len(name) > 80:
        raise BadInput("A user's name has up to 80 letters, digits, spaces and . @ ' -")
    if role not in _ROLES:
        raise BadInput(f'"{role}" is not a role. Use {" or ".join(_ROLES)}.')
    if len(password) < _SHORTEST_PASSWORD:
        raise BadInput(f"A password needs at least {_SHORTEST_PASSWORD} characters.")
    salt = secrets.token_hex(16)
    return [salt, _COST, _scrypt(password, salt, _COST)]


def users(store: Store) -> list[User]:
    """In order of name."""
    return [User(name, each["role"], bool(each["token"])) for name, each in store.entries(_USERS).items()]


def put_user(store: Store, name: str, password: list[Any], role: str) -> User:
    """Add a user, or replace one. That ends their sign-ins and their token."""
    store.put_entries(_USERS, {name: {"role": role, "password": password, "token": "", "key": secrets.token_hex(32)}})
    return User(name, role, False)


def _entry(store: Store, name: str) -> dict[str, Any]:
    for entry in store.entries(_USERS, [name]).values():
        return dict(entry)
    raise NotFound(f'There is no user "{name}". To see them: fmeagraph user list')


def remove_user(store: Store, name: str) -> User:
    """Remove a user. Their changes keep their name."""
    entry = _entry(store, name)
    store.put_entries(_USERS, {name: None})
    return User(name, entry["role"], False)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def new_token(store: Store, name: str) -> str:
    """A token for scripts, which replaces the user's last."""
    token = f"fg_{secrets.token_urlsafe(32)}"
    store.put_entries(_USERS, {name: _entry(store, name) | {"token": _digest(token)}})
    return token


def _signed(name: str, until: str, key: str) -> str:
    claim = f"{name.encode().hex()}.{until}"
    return f"{claim}.{hmac.new(key.encode(), claim.encode(errors='replace'), 'sha256').hexdigest()}"


def _session_for(name: str, entry: dict[str, Any]) -> str:
    """A sign-in that any process can check, with no write to the repository."""
    return _signed(name, str(int(time.time()) + _SESSION_SECONDS), entry["key"])


def by_password(store: Store, name: str, password: str) -> str | None:
    """A sign-in, if the password is right. An unknown name takes as long as a known one."""
    entry = store.read(lambda: store.entries(_USERS, [name])).get(name)
    salt, cost, known = entry["password"] if entry else ("", _COST, "")
    return _session_for(name, entry) if hmac.compare_digest(_scrypt(password, salt, cost), known) and entry else None


def by_secret(store: Store, secret: str) -> User | None:
    """The user whose token or sign-in this is."""
    until = ([*secret.split("."), "", ""])[1]
    current = until.isascii() and until.isdigit() and len(until) < 12 and int(until) > time.time()
    for name, entry in store.entries(_USERS).items():
        signed_in = current and hmac.compare_digest(_digest(_signed(name, until, entry["key"])), _digest(secret))
        if signed_in or hmac.compare_digest(entry["token"], _digest(secret)):
            return User(name, entry["role"], bool(entry["token"]))
    return None
