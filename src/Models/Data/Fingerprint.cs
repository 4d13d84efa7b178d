namespace Bondy.Models.Data;

/// <summary>Tells books apart, so that one seed gives two books independent draws.</summary>
internal static class Fingerprint
{
    /// <summary>Only facts count: a book continued from predicted cells keeps its random numbers.</summary>
    public static long Seed(long seed, LossData data)
    {
        var keys = new List<long>();
        foreach (var origin in data.Origins)
        {
            keys.Add(origin.Period.Start.DayNumber);
            foreach (var fact in origin.Facts)
            {
                keys.Add(fact.Date.DayNumber);

                // Single precision hides the rounding of amounts that were cumulated. Adding zero turns -0 into 0.
                keys.Add(BitConverter.SingleToInt32Bits((float)fact.Loss + 0f));
            }
        }

        return (long)(new RandomSource(seed, [.. keys]).NextUniform() * long.MaxValue);
    }
}
