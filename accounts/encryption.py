"""Encrypting a stored answer under a secret that is not stored.

The standard library has no cipher. This is SHAKE-256 as a key stream, from a fresh nonce, and then HMAC-SHA-256.
"""

import hashlib
import hmac
import secrets

from django.utils.crypto import salted_hmac

_NONCE_BYTES, _TAG_BYTES = 16, 32


def encrypt(plain: bytes, secret: str) -> bytes:
    nonce = secrets.token_bytes(_NONCE_BYTES)
    message = nonce + _xor_with_stream(plain, nonce, secret)
    return _tag(message, secret) + message


def decrypt(stored: bytes, secret: str) -> bytes:
    tag, message = stored[:_TAG_BYTES], stored[_TAG_BYTES:]
    if not hmac.compare_digest(tag, _tag(message, secret)):
        raise ValueError("This was altered, or encrypted under another secret.")
    return _xor_with_stream(message[_NONCE_BYTES:], message[:_NONCE_BYTES], secret)


def _xor_with_stream(data: bytes, nonce: bytes, secret: str) -> bytes:
    seed = salted_hmac("accounts.encryption.stream", nonce, secret, algorithm="sha256").digest()
    stream = hashlib.shake_256(seed).digest(len(data))
    return (int.from_bytes(data) ^ int.from_bytes(stream)).to_bytes(len(data))


def _tag(message: bytes, secret: str) -> bytes:
    return salted_hmac("accounts.encryption.tag", message, secret, algorithm="sha256").digest()
