using Bondy.Models.Classical;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.ForecastModels;

/// <param name="Used">Its used-up premium.</param>
/// <param name="Ratios">Its ultimate loss ratio, draw by draw.</param>
internal sealed record OriginExperience(Origin Origin, double Used, double[] Ratios)
{
    public double Year => Origin.Year;

    /// <summary>One for each origin with premium, all with the same number of draws.</summary>
    public static List<OriginExperience> Of(Training training, NoticeLog notices)
    {
        var data = training.Data;
        var origins = Insured(data);
        if (origins.Count == 0)
        {
            throw new InputException(
                "missing_field",
                $"{training.Type.Name} needs a positive earned_premium. Add it to the triangle."
            );
        }

        foreach (var origin in data.Origins.Except(origins))
        {
            notices.Add(
                "origin_without_premium",
                "Origins whose earned_premium is missing or not positive are left out.",
                origin.CellAt(origin.Latest.Date)
            );
        }

        var lastLag = origins.Max(origin => origin.Latest.Lag);
        var pattern = new Lazy<Emergence>(() =>
        {
            notices.Add(
                "developed_by_chain_ladder",
                $"Origins short of lag {lastLag:0.#} are developed there by volume-weighted factors, "
                    + "with no tail. To choose how, fit this model on a squared triangle."
            );
            return new Emergence(new LinkDevelopment(LinkRatios.AsPosterior(LinkRatios.Of(data, notices))), 1, notices);
        });
        var count = DrawCount(origins, data.Field);
        return origins.ConvertAll(origin =>
        {
            var factor =
                origin.Latest.Lag < lastLag - Link.SameLag ? pattern.Value.ToUltimate(origin, origin.Latest.Lag)[0] : 1;
            var losses =
                origin.Latest.Value.Draws.Length > 1
                    ? origin.Latest.Value.Draws.ToArray()
                    : [.. Enumerable.Repeat(origin.Latest.Loss, count)];
            var emerged = origin.Latest.Loss > 0 ? Math.Max(0, origin.LatestKnown.Loss) / origin.Latest.Loss : 1;
            var ratios = Array.ConvertAll(losses, loss => loss * factor / origin.Premium);
            return new OriginExperience(origin, origin.Premium * emerged / factor, ratios);
        });
    }

    public static List<Origin> Insured(LossData data) =>
        [.. data.Origins.Where(origin => origin.StatedPremium.Mean > 0)];

    private static int DrawCount(List<Origin> origins, string field)
    {
        var counts = origins
            .Select(origin => origin.Latest.Value.Draws.Length)
            .Where(length => length > 1)
            .Distinct()
            .ToList();
        if (counts.Count > 1)
        {
            throw new InputException(
                "draw_counts_differ",
                $"The {field} cells hold different numbers of draws. Give every cell the same number."
            );
        }

        return counts.FirstOrDefault(1);
    }
}
