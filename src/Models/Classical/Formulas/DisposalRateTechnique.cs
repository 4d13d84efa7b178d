using Bondy.Models.Data;

namespace Bondy.Models.Classical.Formulas;

/// <summary>One origin's claims and payments over one link.</summary>
/// <param name="Unclosed">Its claims that were not closed at the start, reported or not.</param>
/// <param name="Paid">At the newest origin's level of cost.</param>
internal readonly record struct Closings(double Unclosed, double Closed, double Paid);

/// <param name="ClosingShare">Of the claims that are not closed at the link's start.</param>
/// <param name="Severity">What is paid over the link, for each claim that closes in it.</param>
internal readonly record struct Disposal(Link Link, double ClosingShare, double Severity);

/// <summary>
/// Frequency and severity by disposal rates (Friedland, chapter 11, approach 3): the claims that close at each later
/// age, times that age's incremental severity.
/// </summary>
internal static class DisposalRateTechnique
{
    // Claims whose sd equals their mean give an average to within a tenth.
    private const double FewestClaims = 100;

    /// <summary>Null if no claim closes in any link.</summary>
    /// <param name="closings">By link.</param>
    public static List<Disposal>? Fit(IReadOnlyList<Link> links, IReadOnlyList<IReadOnlyList<Closings>> closings)
    {
        var closed = closings.Select(link => link.Sum(step => step.Closed)).ToList();
        if (closed.Sum() <= 0)
        {
            return null;
        }

        var disposals = new List<Disposal>();
        foreach (var pool in Pools(closed))
        {
            var severity = pool.Sum(link => closings[link].Sum(step => step.Paid)) / pool.Sum(link => closed[link]);
            foreach (var link in pool)
            {
                var unclosed = closings[link].Sum(step => step.Unclosed);
                var share = unclosed > 0 ? Math.Clamp(closed[link] / unclosed, 0, 1) : 0;
                disposals.Add(new Disposal(links[link], share, severity));
            }
        }

        return disposals;
    }

    /// <summary>
    /// What is still to be paid for each claim that is not closed at a lag. Claims that outlast the links take the
    /// last severity. Inside a link it runs straight between the two ends, and before the first it is level.
    /// </summary>
    public static double UnpaidPerClaim(IReadOnlyList<Disposal> disposals, double lag)
    {
        var later = disposals[^1].Severity;
        foreach (var (link, share, severity) in disposals.Reverse())
        {
            var atStart = (share * severity) + ((1 - share) * later);
            later += link.Share(lag, double.PositiveInfinity) * (atStart - later);
        }

        return later;
    }

    /// <summary>Runs of links, in order, that share a severity. From the last back, each has enough claims.</summary>
    private static List<List<int>> Pools(List<double> closed)
    {
        var pools = new List<List<int>>();
        var pool = new List<int>();
        for (var link = closed.Count - 1; link >= 0; link--)
        {
            pool.Insert(0, link);
            if (pool.Sum(at => closed[at]) >= FewestClaims)
            {
                pools.Insert(0, pool);
                pool = [];
            }
        }

        // The first links are left over. If nothing closes in them on balance, they join the next.
        while (pool.Count > 0 && pool.Sum(at => closed[at]) <= 0 && pools.Count > 0)
        {
            pool.AddRange(pools[0]);
            pools.RemoveAt(0);
        }

        return pool.Count > 0 ? [pool, .. pools] : pools;
    }
}
