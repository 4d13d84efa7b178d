using Bondy.Reserving.Options;

namespace Bondy.Benchmarks;

internal sealed record TimedFit(string Path, FitReport Report, double Milliseconds);

/// <summary>One insurer's fits, a seed each.</summary>
internal sealed record SeededFits(IReadOnlyList<TimedFit> All)
{
    /// <summary>The fit whose draws are measured.</summary>
    public TimedFit First => All[0];

    /// <summary>A mean, since a median or a single seed would hide the refits.</summary>
    public double Milliseconds => All.Average(fit => fit.Milliseconds);

    public double LeadOver(StanRun stan, double minEss) => minEss / (Milliseconds / 1000) / stan.Rate;
}

/// <param name="Mean">In the order of Bondy's parameters.</param>
internal sealed record StanRun(double Seconds, double MinEss, double[] Mean, double[] Sd)
{
    public double Rate => MinEss / Seconds;

    public string Describe() => $"{Seconds:0.0} s, ESS {MinEss:N0}";

    public double LargestGap(FitReport fit) =>
        fit.Parameters.Values.Zip(Mean, Sd).Max(each => Math.Abs(each.First.Mean - each.Second) / each.Third);
}

/// <summary>A service and Stan, which take turns on one core.</summary>
internal sealed class Track(Node node) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("bondy-");

    public Node Node { get; } = node;

    public static async Task<Track> StartAsync()
    {
        const string Versions =
            "cat('Stan', rstan::stan_version(), 'and posterior', format(packageVersion('posterior')))";
        Console.WriteLine(await Measure.OutputAsync("Rscript", "-e", Versions) + "\n");
        return new Track(await Node.StartAsync(oneCore: true));
    }

    /// <summary>Insurers at random, among those with positive losses and premiums, which Stan needs.</summary>
    public static List<Insurer> Draw(int count)
    {
        var insurers = Books.ScheduleP(Era.First).Where(insurer => insurer.IsClean(LossDefinition.Paid)).ToArray();
        new Random(1).Shuffle(insurers);
        return [.. insurers.Take(count)];
    }

    /// <summary>Makes every call of a race many times. Stan's compiling is not timed, so neither is ours.</summary>
    public async Task WarmAsync(int fits, string? line)
    {
        var triangle = await Node.StoreAsync(Samples.Triangle);
        for (var seed = 1; seed <= fits; seed++)
        {
            var fit = await FitAsync(triangle, new { seed, line_of_business = line });
            await Node.BytesAsync(fit.Path + "/draws");
            await Node.StoreAsync(Samples.Triangle);
        }
    }

    public async Task<SeededFits> FitSeedsAsync(Insurer insurer, int seeds, Func<int, object> configOfSeed)
    {
        var triangle = await Node.StoreAsync(insurer.Known);
        var fits = new List<TimedFit>();
        for (var seed = 1; seed <= seeds; seed++)
        {
            fits.Add(await FitAsync(triangle, configOfSeed(seed)));
        }

        return new SeededFits(fits);
    }

    /// <summary>Runs a script on its input, and on Bondy's draws so that one estimator measures both.</summary>
    public async Task<T> StanAsync<T>(string script, object input, TimedFit ours)
        where T : class
    {
        var inputPath = Path.Combine(_folder.FullName, "input.json");
        var drawsPath = Path.Combine(_folder.FullName, "draws.json");
        await File.WriteAllTextAsync(inputPath, Json.Write(input));
        await File.WriteAllBytesAsync(drawsPath, await Node.BytesAsync(ours.Path + "/draws"));
        return Json.Read<T>(await Measure.OutputAsync("taskset", "-c", "0", "Rscript", script, inputPath, drawsPath));
    }

    public void Dispose()
    {
        Node.Dispose();
        _folder.Delete(recursive: true);
    }

    private async Task<TimedFit> FitAsync(string triangle, object config)
    {
        var path = "";
        var milliseconds = await Measure.MillisecondsAsync(async () => path = await Node.FitAsync(triangle, config));
        return new TimedFit(path, Json.Read<FitReport>(Node.Text(await Node.JsonAsync(path), "fit")), milliseconds);
    }
}
