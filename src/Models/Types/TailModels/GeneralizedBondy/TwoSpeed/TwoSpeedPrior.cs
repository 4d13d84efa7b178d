using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bondy.Models.Priors;
using MathNet.Numerics.LinearAlgebra;
using Lane = System.Numerics.Vector<double>;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// A joint normal prior on the terms. The sampler has a whitened coordinate for each term that has a scale; the others
/// stay at their locations.
/// </summary>
/// <remarks>
/// The data sees the slow level through its sinh, so a posterior that allows for no slow part has a long shoulder
/// across zero, which chains are slow to cross. The sampler's coordinate y shortens it: sinh(level) = 3 sinh(y).
/// </remarks>
internal sealed class TwoSpeedPrior
{
    private const int Slow = (int)Term.SlowLevel;
    private const double Shortening = 3;

    // Room for the terms in whole SIMD vectors, of up to eight numbers.
    private readonly int _paddedCount;
    private readonly double[] _locations;
    private readonly int[] _free;
    private readonly LaneMatrix _root;
    private readonly LaneMatrix _transpose;
    private readonly double _slowShift;

    // What a unit more of the slow level alone is in whitened coordinates. Null when that level is fixed.
    private readonly double[]? _slowDirection;

    public TwoSpeedPrior(PriorSet priors, TwoSpeedVersion version)
    {
        var count = version.TermCount;
        _paddedCount = (count + 7) / 8 * 8;
        var normals = version.Terms.Select(term => priors.Normal(term.Name())).ToArray();
        _locations = Array.ConvertAll(normals, normal => normal.Location);
        _free = [.. Enumerable.Range(0, count).Where(term => normals[term].Scale > 0)];
        var whole = RootOfCorrelations(PartialCorrelations(priors, version), count);
        var rows = Matrix<double>.Build.DenseOfRowVectors(_free.Select(term => whole.Row(term)));

        // The QR form of a Cholesky factor cannot fail, however strong the correlations.
        var root = rows.Transpose().QR().R.Transpose();
        var scaled = Matrix<double>.Build.Dense(count, _free.Length);
        foreach (var (row, term) in _free.Index())
        {
            scaled.SetRow(term, normals[term].Scale * root.Row(row));
        }

        _root = new LaneMatrix(scaled);
        _transpose = new LaneMatrix(scaled.Transpose());
        if (Array.IndexOf(_free, Slow) is >= 0 and var slowRow)
        {
            _slowDirection = [.. root.Inverse().Column(slowRow) / normals[Slow].Scale];
            _slowShift = _locations[Slow] - Math.Asinh(Math.Sinh(_locations[Slow]) / Shortening);
        }
    }

    public int Dimension => _free.Length;

    public IEnumerable<Term> FreeTerms => _free.Select(term => (Term)term);

    /// <summary>Where a pair's partial correlation stands in the list: the lower triangle, row by row.</summary>
    public static int Place(Term later, Term earlier) => ((int)later * ((int)later - 1) / 2) + (int)earlier;

    /// <summary>Any numbers between -1 and 1 give a valid matrix (Lewandowski, Kurowicka and Joe, 2009).</summary>
    public static Matrix<double> RootOfCorrelations(IReadOnlyList<double> partial, int count)
    {
        var root = Matrix<double>.Build.Dense(count, count);
        for (var row = 0; row < count; row++)
        {
            var unexplained = 1.0;
            for (var column = 0; column < row; column++)
            {
                root[row, column] = partial[Place((Term)row, (Term)column)] * Math.Sqrt(unexplained);
                unexplained -= root[row, column] * root[row, column];
                unexplained = Math.Max(unexplained, 0);
            }

            root[row, row] = Math.Sqrt(unexplained);
        }

        return root;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToTerms(ReadOnlySpan<double> position, Span<double> terms)
    {
        Span<double> shifts = stackalloc double[_paddedCount];
        _root.Multiply(position, MemoryMarshal.Cast<double, Lane>(shifts));
        for (var term = 0; term < _locations.Length; term++)
        {
            terms[term] = _locations[term] + shifts[term];
        }

        if (_slowDirection is not null)
        {
            terms[Slow] = Math.Asinh(Shortening * Math.Sinh(terms[Slow] - _slowShift));
        }
    }

    public void CopyFree(ReadOnlySpan<double> terms, Span<double> values)
    {
        for (var row = 0; row < _free.Length; row++)
        {
            values[row] = terms[_free[row]];
        }
    }

    /// <summary>Returns the log prior, and overwrites the gradient with its own plus the likelihood's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(
        ReadOnlySpan<double> position,
        ReadOnlySpan<double> terms,
        Span<double> byTerms,
        Span<double> gradient
    )
    {
        var whitened = gradient[.._free.Length];
        position[.._free.Length].CopyTo(whitened);
        var logJacobian = _slowDirection is null
            ? 0
            : Lengthen(_slowDirection, terms[Slow], whitened, ref byTerms[Slow]);

        Span<double> slopes = stackalloc double[_paddedCount];
        _transpose.Multiply(byTerms, MemoryMarshal.Cast<double, Lane>(slopes));
        var squares = 0.0;
        for (var i = 0; i < whitened.Length; i++)
        {
            squares += whitened[i] * whitened[i];
            gradient[i] = slopes[i] - whitened[i];
        }

        return logJacobian - (0.5 * squares);
    }

    /// <summary>
    /// Moves the whitened point to the true slow level, and the derivative by that level to one by y.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Lengthen(double[] direction, double level, Span<double> whitened, ref double byLevel)
    {
        var sinhLevel = Math.Sinh(level);
        var coshLevel = Math.Sqrt(1 + (sinhLevel * sinhLevel));
        var sinhY = sinhLevel / Shortening;
        var coshY = Math.Sqrt(1 + (sinhY * sinhY));
        var gap = level - (Math.Asinh(sinhY) + _slowShift);
        var along = 0.0;
        for (var i = 0; i < whitened.Length; i++)
        {
            whitened[i] += gap * direction[i];
            along += whitened[i] * direction[i];
        }

        var slope = Shortening * coshY / coshLevel;
        byLevel = ((byLevel - along - (sinhLevel / coshLevel)) * slope) + along + (sinhY / coshY);
        return Math.Log(slope);
    }

    /// <summary>An earlier version's list starts this one's, and leaves the later terms uncorrelated.</summary>
    public static double[] PartialCorrelations(PriorSet priors, TwoSpeedVersion version)
    {
        var given = priors.Values.GetValueOrDefault(TwoSpeedKeys.Correlations)?.Numbers ?? [0];
        var lengths = TwoSpeedVersion.All.Append(version).Select(one => one.CorrelationCount);
        var fits = given.Count <= version.CorrelationCount && lengths.Contains(given.Count);
        if (given is not [0] && !fits)
        {
            throw InputException.Option(
                $"priors.{TwoSpeedKeys.Correlations}",
                $"has {given.Count} numbers. Give {version.CorrelationCount}, or 0 for none."
            );
        }

        double[] partial = [.. given, .. new double[version.CorrelationCount - given.Count]];
        partial[Place(Term.BondyExp, Term.InitLogAta)] = priors.Normal(Term.InitLogAta.Name()).Correlation;
        partial[Place(Term.SigmaSlope, Term.SigmaIntercept)] = priors.Normal(Term.SigmaIntercept.Name()).Correlation;
        return partial;
    }
}
