using System.Numerics.Tensors;
using Bondy.Models.Numerics;
using Bondy.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.Models.Types.DevelopmentModels.MeyersCrc;

/// <summary>
/// The coordinates that are sampled. The factors' spread follows the variance's intercept and slope, which makes a
/// funnel. So they are sampled as standard scores, about a weighted least-squares fit to the log loss ratios, along the
/// axes that stay uncorrelated when the slope changes. Each axis then has one age, whose variance sets its length.
/// </summary>
internal sealed class CrossAxes
{
    private const int MostRounds = 40;
    private const double SettledMove = 0.02;

    // Past this, rounding would spoil the factorisation: it is a cell known to five digits.
    private const double MostPrecision = 1e10;

    private readonly CrossRow[] _rows;
    private readonly NormalPrior[] _priors;
    private readonly double[] _centre;
    private readonly double[][] _axes;
    private readonly double[] _byIntercept;
    private readonly double[] _bySlope;

    public CrossAxes(CrossRow[] rows, NormalPrior[] priors)
    {
        _rows = [.. rows.Where(row => row.Outcome.Next > 0)];
        _priors = priors;
        Intercept = priors[^2].Location;
        Slope = priors[^1].Location;
        var rounds = 0;
        while (rounds < MostRounds && ImproveVariance() > SettledMove)
        {
            rounds++;
        }

        var fromData = Information(_ => 1);
        var byAge = Information(row => row.Age);
        var cholesky = (fromData + PriorPrecision()).Cholesky();
        var whiten = cholesky.Factor.Inverse();
        var rotation = (whiten * byAge * whiten.Transpose()).Evd(Symmetricity.Symmetric).EigenVectors;
        var axes = whiten.TransposeThisAndMultiply(rotation);
        _centre = cholesky.Solve(PrecisionMean()).ToArray();
        _axes = axes.ToColumnArrays();
        _byIntercept = [.. axes.EnumerateColumns().Select(axis => 0.5 * (axis * fromData * axis))];
        _bySlope = [.. axes.EnumerateColumns().Select(axis => 0.5 * (axis * byAge * axis))];
    }

    /// <summary>The variance's intercept at which every axis has its own length.</summary>
    public double Intercept { get; private set; }

    public double Slope { get; private set; }

    /// <summary>How many parameters come before the variance's two.</summary>
    public int Count => _priors.Length - 2;

    public void ToNatural(double[] position) => ToNatural([.. position], position, new double[Count]);

    /// <param name="stretches">Filled with each axis's multiple of its own length.</param>
    /// <returns>The log Jacobian, but for a constant.</returns>
    public double ToNatural(ReadOnlySpan<double> position, Span<double> natural, Span<double> stretches)
    {
        var factors = natural[..Count];
        var logJacobian = 0.0;
        position.CopyTo(natural);
        _centre.CopyTo(factors);
        for (var axis = 0; axis < Count; axis++)
        {
            stretches[axis] =
                (_byIntercept[axis] * (position[^2] - Intercept)) + (_bySlope[axis] * (position[^1] - Slope));
            logJacobian += stretches[axis];
        }

        Elementary.Exp(stretches);
        for (var axis = 0; axis < Count; axis++)
        {
            TensorPrimitives.MultiplyAdd(_axes[axis], stretches[axis] * position[axis], factors, factors);
        }

        return logJacobian;
    }

    /// <summary>Turns a gradient in the model's parameters into one in these coordinates, Jacobian included.</summary>
    public void PullBack(
        ReadOnlySpan<double> position,
        ReadOnlySpan<double> stretches,
        ReadOnlySpan<double> natural,
        Span<double> gradient
    )
    {
        natural.CopyTo(gradient);
        for (var axis = 0; axis < Count; axis++)
        {
            gradient[axis] = stretches[axis] * TensorPrimitives.Dot<double>(_axes[axis], natural[..Count]);
            var byLogStretch = 1 + (gradient[axis] * position[axis]);
            gradient[^2] += byLogStretch * _byIntercept[axis];
            gradient[^1] += byLogStretch * _bySlope[axis];
        }
    }

    /// <summary>One step of Fisher scoring on the restricted likelihood. Returns how far it moved.</summary>
    private double ImproveVariance()
    {
        var cholesky = (Information(_ => 1) + PriorPrecision()).Cholesky();
        var centre = cholesky.Solve(PrecisionMean());
        var covariance = cholesky.Solve(Matrix<double>.Build.DenseIdentity(Count));
        var information = Matrix<double>.Build.DenseOfDiagonalArray([Precision(_priors[^2]), Precision(_priors[^1])]);
        var score = information * Pair(_priors[^2].Location - Intercept, _priors[^1].Location - Slope);
        foreach (var row in _rows)
        {
            var precision = Precision(row);
            var miss = Math.Log(row.Outcome.Next) - row.Loadings.Sum(term => term.Share * centre[term.Parameter]);
            var uncertainty = row.Loadings.Sum(one =>
                row.Loadings.Sum(other => one.Share * other.Share * covariance[one.Parameter, other.Parameter])
            );
            var along = Pair(1, row.Age);
            score += 0.5 * ((precision * ((miss * miss) + uncertainty)) - row.Outcome.Weight) * along;
            information += 0.5 * row.Outcome.Weight * along.OuterProduct(along);
        }

        // Far from the answer a full step overshoots, so the log variance moves by about the log of what is asked.
        var step = information.Solve(score);
        var move = _rows.Select(row => Math.Abs(step[0] + (step[1] * row.Age))).DefaultIfEmpty(0).Max();
        var share = move > 1 ? (1 + Math.Log(move)) / move : 1;
        Intercept += share * step[0];
        Slope += share * step[1];
        return move;
    }

    private static Vector<double> Pair(double first, double second) => Vector<double>.Build.Dense([first, second]);

    private static double Precision(NormalPrior prior) => 1 / (prior.Scale * prior.Scale);

    /// <summary>Of the cell's log loss ratio.</summary>
    private double Precision(CrossRow row)
    {
        var (_, ratio, premium, weight) = row.Outcome;
        var logPrecision = Math.Log(ratio * ratio * premium) - Intercept - (Slope * row.Age);
        return weight * Math.Min(Math.Exp(logPrecision), MostPrecision);
    }

    /// <summary>With a floor that keeps the sum positive definite under the widest priors.</summary>
    private Matrix<double> PriorPrecision() =>
        Matrix<double>.Build.DenseOfDiagonalArray([
            .. _priors[..Count].Select(prior => Math.Max(Precision(prior), 0.01)),
        ]);

    private Matrix<double> Information(Func<CrossRow, double> multiple)
    {
        var information = Matrix<double>.Build.Dense(Count, Count);
        foreach (var row in _rows)
        {
            var precision = multiple(row) * Precision(row);
            foreach (var one in row.Loadings)
            {
                foreach (var other in row.Loadings)
                {
                    information[one.Parameter, other.Parameter] += precision * one.Share * other.Share;
                }
            }
        }

        return information;
    }

    /// <summary>The right-hand side of the normal equations.</summary>
    private Vector<double> PrecisionMean()
    {
        var precisionMean = PriorPrecision() * Vector<double>.Build.Dense(Count, i => _priors[i].Location);
        foreach (var row in _rows)
        {
            foreach (var (parameter, share) in row.Loadings)
            {
                precisionMean[parameter] += share * Precision(row) * Math.Log(row.Outcome.Next);
            }
        }

        return precisionMean;
    }
}
