using Bondy.Reserving.Compute;

namespace Bondy.Benchmarks;

/// <summary>How long one node takes to finish the work of another that is killed.</summary>
internal static class Takeover
{
    public static async Task RunAsync()
    {
        if (Settings.FromEnvironment().Postgres is null)
        {
            throw new IOException("This benchmark needs Bondy__Postgres.");
        }
        using var survivor = await Node.StartAsync();
        var triangle = await survivor.StoreAsync(Samples.Triangle);
        var fits = new List<System.Text.Json.JsonElement>();
        using (var doomed = await Node.StartAsync())
        {
            // Enough fits of a third of a second to keep both nodes busy.
            while (fits.Count < 2 * SharedTaskQueue.Slots)
            {
                fits.Add(await doomed.StartFitAsync(triangle, new { autofit_override = new { thin = 20 } }));
            }
        }

        Measure.Headings("Fits in hand", "From the kill to the last result");
        Measure.Row(
            $"{fits.Count}",
            $"{await Measure.MillisecondsAsync(() => Task.WhenAll(fits.Select(survivor.FinishAsync))) / 1000:0.0} s"
        );
    }
}
