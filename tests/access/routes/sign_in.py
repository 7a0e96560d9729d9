from tests.access.policies import NOBODY, SIGNED_IN, form

ROUTES = {
    "second-step": form(SIGNED_IN),
    "sign-in-methods": form(SIGNED_IN),
    "add-authenticator": form(SIGNED_IN),
    # Until the operator names a provider.
    "provider-start": form(NOBODY),
    "provider-return": {"GET": NOBODY},
}
