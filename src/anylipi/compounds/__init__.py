"""Splits Indic compounds into their words: मसालादोसा has दोसा, and പാലടപ്പായസം has പായസം."""

from anylipi.compounds.splitting import parts_in

__all__ = ["parts_in"]
