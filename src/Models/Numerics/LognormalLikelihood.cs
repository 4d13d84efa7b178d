using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bondy.Models.Numerics;

/// <summary>
/// The lognormal family. Its σ² = log(1 + variance / mean²) differs from cell to cell, so every cell is visited.
/// </summary>
internal sealed class LognormalLikelihood(IReadOnlyList<Outcome[]> groups) : Likelihood
{
    // For each vector of groups, row n holds every group's n-th cell. Padding repeats a real cell with no weight.
    private readonly (Vector<double> InverseVolume, Vector<double> LogRatio, Vector<double> Weight)[][] _blocks =
    [
        .. groups
            .Chunk(Vector<double>.Count)
            .Select(lanes =>
                Enumerable
                    .Range(0, lanes.Max(group => group.Length))
                    .Select(n =>
                    {
                        var row = Enumerable
                            .Range(0, Vector<double>.Count)
                            .Select(g =>
                                g < lanes.Length && n < lanes[g].Length
                                    ? lanes[g][n]
                                    : lanes[Math.Min(g, lanes.Length - 1)][0] with
                                    {
                                        Weight = 0,
                                    }
                            )
                            .ToArray();
                        return (
                            Pack(row, cell => 1 / cell.Volume)[0],
                            Pack(row, cell => Math.Log(cell.Next / cell.Previous))[0],
                            Pack(row, cell => cell.Weight)[0]
                        );
                    })
                    .ToArray()
            ),
    ];

    private readonly double _constant = -groups.Sum(group =>
        group.Sum(outcome => outcome.Weight * ((0.5 * LogTwoPi) + Math.Log(outcome.Next)))
    );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(GroupTerms terms)
    {
        var total = Vector<double>.Zero;
        var one = Vector<double>.One;
        for (var i = 0; i < _blocks.Length; i++)
        {
            var logFactor = terms.LogFactor[i];
            var dispersion = Elementary.Exp(terms.LogVariance[i] - logFactor - logFactor);
            var byMean = Vector<double>.Zero;
            var byDispersion = Vector<double>.Zero;
            foreach (ref readonly var row in _blocks[i].AsSpan())
            {
                var relativeVariance = dispersion * row.InverseVolume;
                var variance = LaneMath.LogOnePlus(relativeVariance);
                var precision = one / variance;
                var miss = row.LogRatio - logFactor + (0.5 * variance);
                var squares = miss * miss * precision;
                total -= 0.5 * row.Weight * (Elementary.Log(variance) + squares);
                byMean += row.Weight * miss * precision;
                byDispersion +=
                    0.5 * row.Weight * precision * (squares - one - miss) * relativeVariance / (one + relativeVariance);
            }

            terms.LogFactorGradient[i] = byMean - byDispersion - byDispersion;
            terms.LogVarianceGradient[i] = byDispersion;
        }

        return _constant + Vector.Sum(total);
    }
}
