"""The errors that fewall raises on purpose."""


class FewallError(Exception):
    """Input that cannot be analysed. The message names the place and the cure."""


class CaseError(FewallError):
    """A case file that cannot be read, or that describes no plausible wall."""


class ModelError(FewallError):
    """A mesh or a set of supports that cannot be solved."""


class OutputError(FewallError):
    """A result folder that cannot be written."""
