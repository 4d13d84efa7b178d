using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace Bondy.Benchmarks;

/// <summary>How the clean Schedule P triangles of both eras fit at the defaults, each with its line.</summary>
internal static class Convergence
{
    private static readonly Losses[] Kinds =
    [
        new("Paid", LossDefinition.Paid, null),
        new("Reported", LossDefinition.Reported, null),
        new("Both", LossDefinition.Paid, LossDefinition.Reported),
    ];

    public static Task RunAsync(int every)
    {
        Measure.Headings("Losses", "Cut at", "Fits", "Converged", "Refitted", "With `poor_fit`", "Median time");
        var all = new List<Outcome>();
        foreach (var era in Era.Both)
        {
            var insurers = Books.ScheduleP(era);
            foreach (var losses in Kinds)
            {
                var outcomes = insurers
                    .Where(insurer => insurer.IsClean(losses.Main) && insurer.IsClean(losses.Supporting ?? losses.Main))
                    .Where((_, i) => i % every == 0)
                    .Select(insurer => Fit(insurer, losses))
                    .ToList();
                Report(losses.Name, $"{era.LastYear}", outcomes);
                all.AddRange(outcomes);
            }
        }

        Report("All", "", all);
        return Task.CompletedTask;
    }

    private static Outcome Fit(Insurer insurer, Losses losses)
    {
        var config = new ModelConfig
        {
            Seed = 1,
            LineOfBusiness = insurer.Line,
            LossDefinition = losses.Main,
            SupportingLoss = losses.Supporting,
        };
        var started = Stopwatch.GetTimestamp();
        var report = ModelType.GeneralizedBondy.Fit(insurer.Known, config).Report;
        return new Outcome(report, Stopwatch.GetElapsedTime(started).TotalMilliseconds);
    }

    private static void Report(string losses, string cut, List<Outcome> outcomes)
    {
        Measure.Row(
            losses,
            cut,
            $"{outcomes.Count}",
            Share(fit => fit.Diagnostics?.Converged == true),
            Share(fit => fit.Diagnostics?.Refits > 0),
            Share(fit => fit.Notices.Any(notice => notice.Code == SeriousNotices.PoorFit)),
            $"{outcomes.Select(outcome => outcome.Milliseconds).Median():0} ms"
        );

        string Share(Func<FitReport, bool> holds) => $"{outcomes.Average(each => holds(each.Fit) ? 1.0 : 0):0.0%}";
    }

    private sealed record Losses(string Name, LossDefinition Main, LossDefinition? Supporting);

    private sealed record Outcome(FitReport Fit, double Milliseconds);
}
