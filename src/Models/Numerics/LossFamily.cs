namespace Bondy.Models;

/// <summary>The distribution of a cell given the one before. Each is set by its mean and variance.</summary>
public enum LossFamily
{
    Gamma,
    Lognormal,
    Normal,
    InverseGaussian,
}
