using Bondy.Models.Classical;
using Bondy.Models.Data;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.PowerTransform;

/// <summary>A volume-weighted factor for a year of development, with the steps that went into it.</summary>
/// <param name="YearEndLag">The end of the year that is centred on those steps.</param>
internal sealed record AnnualFactor(double YearEndLag, double LogFactor, List<Step> Steps)
{
    // With fewer years than this, whole years would give too few points for a line and its scatter.
    private const double FewestYears = 4;

    // Less than this is rounding in the average of factors that are all 1.
    private const double SmallestRise = 1e-12;

    public bool Rises => LogFactor > SmallestRise;

    /// <summary>log(f - 1).</summary>
    public double LogExcess => LogFactor + Math.Log(-SpecialFunctions.Expm1(-LogFactor));

    /// <summary>Shorter links are multiplied into years. What is not a year long is restated at its annual rate.</summary>
    public static List<AnnualFactor> Of(IReadOnlyList<Step> steps, NoticeLog notices)
    {
        var ratios = LinkRatios.Of(steps, byVolume: true, notices);
        var start = ratios[0].Link.From;
        var hasYears = ratios[^1].Link.To - start > (12 * FewestYears) - Link.SameLag;
        return
        [
            .. ratios
                .GroupBy(ratio =>
                    hasYears ? Math.Floor((ratio.Link.From - start + Link.SameLag) / 12) : ratio.Link.From
                )
                .Select(year => Combine([.. year], steps)),
        ];
    }

    private static AnnualFactor Combine(List<LinkRatio> ratios, IReadOnlyList<Step> steps)
    {
        var months = ratios.Sum(ratio => ratio.Link.To - ratio.Link.From);
        var middle = (ratios[0].Link.From + ratios[^1].Link.To) / 2;
        return new AnnualFactor(
            middle + 6,
            ratios.Sum(ratio => Math.Log(ratio.Factor)) * 12 / months,
            [.. steps.Where(step => ratios.Exists(ratio => ratio.Link.Matches(step)))]
        );
    }
}
