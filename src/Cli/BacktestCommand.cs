using System.CommandLine;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Industry;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;

namespace Bondy.Cli;

internal static class BacktestCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("file")
        {
            Description = "One or many triangles; - or none for standard input.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command(
            "backtest",
            """
            Cut triangles at a date, and score the predictions against what happened, beside Mack's method.

            Example:
              bondy backtest book.csv --cut-date 2020-12-31 --line-of-business WC
            """
        )
        {
            file,
        };
        var flags = new Flags(command, typeof(BacktestRequest), typeof(ImportOptions));
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (request, options) = ModelledTriangle.Take<BacktestRequest>(flags.Given(parsed));
                var limits = Settings.FromEnvironment().Limits;
                var path = Flags.Inputs(parsed.GetValue(file) is { } named ? [named] : [])[0];
                var import = TriangleFile.Read(Flags.Read(path, limits), options, limits.ForImport(), cancellation);
                var test = await Terminal.WithProgressAsync("Backtesting", import.Reading.Slices > 1, progress =>
                    Task.FromResult(request.Run(import.Triangle, limits, progress, cancellation))
                );
                if (parsed.GetValue(flags.Json))
                {
                    Terminal.Json(BacktestResponse.Of(test, import));
                }
                else
                {
                    Print(test, import, request.ModelType);
                }
            }
        );
        return command;
    }

    private static void Print(Backtest test, Import import, string model)
    {
        Terminal.Line("Read", Wording.Of(import.Reading));
        Terminal.Table(
            new Table(
                "Triangles",
                ["Triangle", "Actual", "Mean", "5%", "95%", "Rank", "Mack's mean", "Mack's rank"],
                [
                    .. test.Triangles.Select(
                        IReadOnlyList<TableCell> (row) =>
                            [
                                row.Label.Length > 0 ? row.Label : "book",
                                TableCell.Of(row.Actual),
                                TableCell.Of(row.Model.Mean),
                                TableCell.Of(row.Model.Q05),
                                TableCell.Of(row.Model.Q95),
                                Ratio(row.Model.Rank),
                                TableCell.Of(row.Mack?.Mean),
                                Ratio(row.Mack?.Rank),
                            ]
                    ),
                ]
            )
        );
        Terminal.Table(
            new Table(
                "Scores",
                ["Method", "Triangles", "Inside 90%", "KS", "KS at 5%", "CRPS", "Mean error"],
                [Row(model, test.Model), Row("Mack", test.Mack)]
            )
        );
        Terminal.Notices([
            .. import.Notices,
            .. test
                .Skipped.CountBy(slice => slice.Reason)
                .Select(same => new Notice("skipped", $"{same.Value:N0} skipped: {same.Key}")),
        ]);
    }

    private static TableCell Ratio(double? number) => TableCell.Of(number, NumberStyle.Factor);

    private static IReadOnlyList<TableCell> Row(string method, Calibration? found) =>
        [
            method,
            $"{found?.Count ?? 0}",
            $"{found?.Coverage:0.0%}",
            Ratio(found?.Ks),
            Ratio(found?.KsCritical),
            Ratio(found?.Crps),
            Ratio(found?.MeanError),
        ];
}
