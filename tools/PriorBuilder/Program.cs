using System.Text.Json;
using Bondy.PriorBuilder;

switch (args)
{
    case ["build", var data, var folder]:
        return Build(data, folder);
    case ["factors", var data, var folder]:
        return Factors.Write(data, folder);
    case ["check", var data, var word, .. var plot] when Named(word) is { } loss:
        return Report(CrossValidation.ByInsurer(Book.ReadAll(data), loss), plot.FirstOrDefault());
    case ["together", var data]:
        return Report(CrossValidation.Together(Book.ReadAll(data)), null);
    case ["plan", var data]:
        PlanWeights.Report(Book.ReadAll(data), Console.Out);
        return 0;
    case ["types", var data]:
        new Card(Console.Out).Types(Rivals.Of(Book.ReadAll(data)));
        return 0;
    case ["era", var data, var word] when Named(word) is { } loss:
        return Report(CrossValidation.OutOfEra(Book.ReadAll(data), loss), null);
    case ["ssm", var data, var folder]:
        return LossRatioPriors.Write(data, folder);
    case ["forecasts", var data]:
        LossRatioCheck.Run(Book.ReadAll(data), Console.Out);
        return 0;
    default:
        Console.Error.WriteLine(
            """
            build DATA FOLDER           write a version of the priors, named after the folder
            factors DATA FOLDER         add ChainLadder's priors to that version
            check DATA LOSS [PLOT.svg]  score the method, cross-validated by insurer and by book
            together DATA               the same for paid losses, fitted with reported ones, and the one-year change
            era DATA LOSS               score the second era with priors built on the first
            plan DATA                   score the weights of a plan, under the latest version
            types DATA                  score every model type with no industry priors
            ssm DATA FOLDER             add SSM's priors to a version
            forecasts DATA              score AR1 and SSM, cross-validated by insurer
            LOSS is paid, reported or incurred. DATA holds books.csv, and a schedule-p folder for each era.
            """
        );
        return 2;
}

static LossDefinition? Named(string word) =>
    Enum.TryParse<LossDefinition>(word, ignoreCase: true, out var loss) ? loss : null;

static int Report(Trial trial, string? plot)
{
    var card = new Card(Console.Out);
    card.Ranges(trial);
    card.Correlation(trial);
    if (trial.Loss == LossDefinition.Paid)
    {
        card.Tail(trial);
    }

    if (trial.OneYear.Length > 0)
    {
        card.OneYear(trial.OneYear);
    }

    if (plot is not null)
    {
        File.WriteAllText(plot, RankPlot.Of(trial));
    }

    return 0;
}

static int Build(string data, string folder)
{
    if (Path.Exists(folder))
    {
        Console.Error.WriteLine($"{folder} exists, and a released version never changes. Name a new folder.");
        return 1;
    }

    var books = Book.ReadAll(data);
    var version = new DirectoryInfo(folder).Name;
    var sets = Builder.Build(version, books);
    Directory.CreateDirectory(folder);
    foreach (var set in sets)
    {
        var path = Path.Combine(folder, set.LossDefinition.Word() + ".json");
        File.WriteAllText(path, JsonSerializer.Serialize(set, IndustryPriors.FileOptions) + "\n");
    }

    return 0;
}
