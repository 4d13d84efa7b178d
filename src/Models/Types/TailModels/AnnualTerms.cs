using Bondy.Models.Numerics;

namespace Bondy.Models.Types.TailModels;

internal readonly record struct AnnualTerm(double Age, double Weight);

/// <summary>Steps of any length, for a curve that gives only annual factors.</summary>
internal static class AnnualTerms
{
    // The product of such factors may have no limit, or come to it very slowly.
    public const double UltimateAge = 100;

    /// <summary>In years.</summary>
    public static double Length(AgeRange ages) =>
        double.IsFinite(ages.To) ? ages.Length : Math.Max(0, UltimateAge - ages.From);

    /// <summary>
    /// A step as a weighted sum of annual log factors ℓ. A part year from a to b is Σ [ℓ(a + n) - ℓ(b + n)] over n ≥ 1,
    /// so that the parts of a year multiply to the whole; the Euler-Maclaurin formula sums all but its first terms.
    /// </summary>
    public static IEnumerable<AnnualTerm> Of(AgeRange ages)
    {
        const int Exact = 8;
        var length = Length(ages);
        var years = (int)length;
        for (var n = 1; n <= years; n++)
        {
            yield return new(ages.From + n, 1);
        }

        var part = length % 1;
        if (part == 0)
        {
            yield break;
        }

        var start = ages.From + years;
        for (var n = 1; n <= Exact; n++)
        {
            yield return new(start + n, 1);
            yield return new(start + part + n, -1);
        }

        var middle = start + Exact + 0.5 + (part / 2);
        var bend = part * ((part * part) - 1) / 24;
        yield return new(middle - 1, bend);
        yield return new(middle, part - (2 * bend));
        yield return new(middle + 1, bend);
    }
}
