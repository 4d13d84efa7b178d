using System.Numerics.Tensors;
using Bondy.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.Models.Types.DevelopmentModels.ChainLadder;

/// <summary>What a multivariate normal prior on the log factors adds to the log density of its marginals.</summary>
internal sealed class FactorCorrelations
{
    private readonly double[] _means;

    // The joint precision, less that of the marginals.
    private readonly double[][] _extra;

    /// <param name="covariance">Gives the correlations alone.</param>
    public FactorCorrelations(NormalPrior[] marginals, Matrix<double> covariance)
    {
        var roots = covariance.Diagonal().PointwiseSqrt();
        var identity = CreateMatrix.DenseIdentity<double>(marginals.Length);
        var inverse = covariance.PointwiseDivide(roots.OuterProduct(roots)).Cholesky().Solve(identity);
        _means = Array.ConvertAll(marginals, prior => prior.Location);
        _extra = (inverse - identity)
            .MapIndexed((row, column, value) => value / (marginals[row].Scale * marginals[column].Scale))
            .ToRowArrays();
    }

    /// <summary>The log factors come first. Adds to the gradient.</summary>
    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        Span<double> offsets = stackalloc double[_means.Length];
        TensorPrimitives.Subtract(parameters[.._means.Length], _means, offsets);
        var total = 0.0;
        for (var i = 0; i < offsets.Length; i++)
        {
            var slope = TensorPrimitives.Dot<double>(_extra[i], offsets);
            gradient[i] -= slope;
            total -= 0.5 * slope * offsets[i];
        }

        return total;
    }
}
