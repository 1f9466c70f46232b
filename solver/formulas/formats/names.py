"""The vocabulary's names elsewhere. The arguments and their order are the same; the printers see to the exceptions."""

from __future__ import annotations

# Our name, then that of Mathematica, of Maple and of the OEIS. A dash marks an exception.
_TABLE = """
    sqrt Sqrt sqrt sqrt
    exp Exp exp exp
    log Log ln log
    sin Sin sin sin
    cos Cos cos cos
    tan Tan tan tan
    sinh Sinh sinh sinh
    cosh Cosh cosh cosh
    tanh Tanh tanh tanh
    asin ArcSin arcsin arcsin
    acos ArcCos arccos arccos
    atan ArcTan arctan arctan
    asinh ArcSinh arcsinh arcsinh
    acosh ArcCosh arccosh arccosh
    atanh ArcTanh arctanh arctanh
    Abs Abs abs abs
    arg Arg argument arg
    zeta Zeta Zeta zeta
    Min Min min min
    Max Max max max
    floor Floor floor floor
    ceiling Ceiling ceil ceiling
    Mod Mod - -
    KroneckerDelta KroneckerDelta - -
    gamma Gamma GAMMA Gamma
    factorial2 Factorial2 doublefactorial -
    subfactorial Subfactorial - Subfactorial
    binomial Binomial binomial binomial
    rf Pochhammer pochhammer Pochhammer
    ff FactorialPower - FallingFactorial
    catalan CatalanNumber - Catalan
    fibonacci Fibonacci combinat:-fibonacci Fibonacci
    lucas LucasL - Lucas
    harmonic HarmonicNumber harmonic -
    erf Erf erf erf
    erfc Erfc erfc erfc
    besseli BesselI BesselI BesselI
    besselj BesselJ BesselJ BesselJ
    besselk BesselK BesselK BesselK
    bessely BesselY BesselY BesselY
    legendre LegendreP LegendreP LegendreP
    legenq LegendreQ LegendreQ LegendreQ
    laguerre LaguerreL LaguerreL LaguerreL
    assoc_laguerre LaguerreL LaguerreL LaguerreL
    hermite HermiteH HermiteH HermiteH
    chebyshevt ChebyshevT ChebyshevT ChebyshevT
    chebyshevu ChebyshevU ChebyshevU ChebyshevU
    gegenbauer GegenbauerC GegenbauerC GegenbauerC
    jacobi JacobiP JacobiP JacobiP
    pcfd ParabolicCylinderD CylinderD ParabolicCylinderD
    hyper HypergeometricPFQ hypergeom hypergeom
    hyperu HypergeometricU KummerU KummerU
    whitm WhittakerM WhittakerM WhittakerM
    whitw WhittakerW WhittakerW WhittakerW
    Lambda Function - -
    Contains Element - -
    discriminant Discriminant discrim discriminant
"""
_ROWS = [line.split() for line in _TABLE.strip().splitlines()]
MATHEMATICA, MAPLE, OEIS = ({row[0]: row[i] for row in _ROWS if row[i] != "-"} for i in (1, 2, 3))
