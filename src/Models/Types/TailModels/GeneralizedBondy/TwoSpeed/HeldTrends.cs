using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// The trends across origins, held where the data ends: at each lag, later origins develop as the newest that has been
/// seen there. On Schedule P that predicts better than carrying them on, most of all for large books.
/// </summary>
internal sealed class HeldTrends(TermDraws terms, TwoSpeedSetting setting, Training training)
{
    private readonly (double Lag, double Year)[] _latest =
    [
        .. training.Data.Origins.Select(origin => (origin.LatestKnown.Lag, origin.Year)),
    ];

    /// <summary>Multiplies the middle origin's log factors over a stretch that lies within one band.</summary>
    /// <param name="bandStart">The lag at which that band starts.</param>
    public void Apply(Stretch stretch, double bandStart, int first, Span<double> logFactors)
    {
        var reached = Math.Min(bandStart + (2 * Link.SameLag), _latest.Max(origin => origin.Lag));
        var newest = _latest.Where(origin => origin.Lag >= reached).Max(origin => origin.Year);
        var years = Math.Min(stretch.OriginYear, newest) - training.MiddleYear;
        var multiples = new double[logFactors.Length];
        var early = terms[Term.OriginTrend].AsSpan(first, multiples.Length);
        var late = terms[Term.LateOriginTrend].AsSpan(first, multiples.Length);
        TensorPrimitives.MultiplyAdd(late, setting.LateShare(stretch.FromLag, stretch.ToLag), early, multiples);
        TensorPrimitives.Multiply(multiples, years, multiples);
        Elementary.Exp(multiples);
        TensorPrimitives.Multiply<double>(logFactors, multiples, logFactors);
    }
}
