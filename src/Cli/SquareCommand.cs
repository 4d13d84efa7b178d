using System.CommandLine;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;

namespace Bondy.Cli;

internal static class SquareCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("file")
        {
            Description = "CSV, Excel or Bermuda files; - or none for standard input.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = new Option<string>("--output", "-o")
        {
            Description = "A file to write: .json, .trib, .csv, .parquet, .xlsx or .html.",
            HelpName = "file",
        };
        var command = new Command(
            "square",
            """
            Fit triangles and print their reserves. Needs no server.

            Examples:
              bondy square losses.xlsx --line-of-business CA --output report.html
              bondy square book.csv --as-of 2024-12-31 --output reserves.xlsx
              cat losses.csv | bondy square --json
            """
        )
        {
            files,
            output,
        };
        var flags = new Flags(command, typeof(SquareRequest), typeof(ImportOptions), typeof(ExportOptions));
        command.SetAction(
            (parsed, _) =>
                RunAsync(
                    parsed.GetValue(files),
                    parsed.GetValue(output),
                    parsed.GetValue(flags.Json),
                    flags.Given(parsed)
                )
        );
        return command;
    }

    private static async Task<int> RunAsync(string[]? named, string? path, bool json, FlatOptions flat)
    {
        var (request, reading) = ModelledTriangle.Take<SquareRequest>(flat);
        var files = Flags.Inputs(named);
        var output = SquareOutput.For(path, files, flat.Take<ExportOptions>());
        var batch = new Batch(
            Settings.FromEnvironment().Limits,
            output?.Options.Run(request) ?? request with { CellValues = CellValues.None }
        );
        var jobs = batch.Read(files, reading);
        var outcomes = await Terminal.WithProgressAsync("Fitting", jobs.Count > 1, progress =>
            batch.RunAsync(jobs, progress)
        );
        foreach (var failed in outcomes.Where(outcome => outcome.Fault is not null))
        {
            Terminal.Error($"{failed.Label}: {failed.Fault?.Message}");
        }

        var done = outcomes.FindAll(outcome => outcome.Square is not null);
        if (output is not null && done.Count > 0)
        {
            output.Write(outcomes);
        }

        if (json)
        {
            PrintJson(outcomes);
        }
        else if (done.Count > 0)
        {
            Print(outcomes, path);
        }

        if (done.Count == 0)
        {
            return ExitCodes.Failed;
        }

        return done.Count == outcomes.Count ? ExitCodes.Done : ExitCodes.Partial;
    }

    private static void PrintJson(List<Outcome> outcomes)
    {
        if (outcomes is [{ Square: { } only }])
        {
            Terminal.Json(SquareResponse.Of(only));
        }
        else if (outcomes.Count > 1)
        {
            Terminal.Json(
                outcomes.Select(outcome => new
                {
                    outcome.Label,
                    Result = outcome.Square is { } square ? SquareResponse.Of(square) : null,
                    Error = outcome.Fault is { } fault ? ProblemOf(fault) : null,
                })
            );
        }
    }

    private static Problem ProblemOf(Exception fault) =>
        fault is IOException or UnauthorizedAccessException
            ? new Problem(400, "unreadable_file", fault.Message)
            : Problem.Of(fault);

    private static void PrintUnpaid(Square square, int decimals)
    {
        var totals = Currencies
            .Split(square)
            .Select(one => ($"Unpaid in {one.Currency}", one.Total))
            .DefaultIfEmpty(("Unpaid", square.Summary.Total));
        foreach (var (label, total) in totals)
        {
            if (total is { Unpaid: { } unpaid, Case: { } held, Ibnr: { } ibnr })
            {
                Terminal.Line(label, $"{Money(unpaid.Mean)}: case reserves {Money(held)} and IBNR {Money(ibnr.Mean)}");
            }
        }

        string Money(double amount) => Wording.Number(TableCell.Of(amount), decimals);
    }

    private static void Print(List<Outcome> outcomes, string? path)
    {
        var squares = outcomes.Select(outcome => outcome.Square).OfType<Square>().ToList();
        foreach (var file in outcomes.Where(outcome => outcome.Import is not null).DistinctBy(outcome => outcome.File))
        {
            Terminal.Line(
                $"Read {(file.File == "-" ? "standard input" : InputException.Quote(file.File))}",
                file.Import is { } import ? Wording.Of(import.Reading) : ""
            );
        }

        Terminal.Line(
            "Model",
            Wording.Model(squares[0].Fit) + (outcomes.Count == 1 ? $", seed {squares[0].Fit.Seed}" : "")
        );
        foreach (var warning in SquareOutput.Warnings(outcomes))
        {
            Terminal.Warning(warning);
        }

        var table =
            outcomes.Count == 1
                ? new ReserveTerms(squares[0]).Explain(ReportTables.Reserves(squares[0]))
                : SquareOutput.ReadableTotals(outcomes);
        Terminal.Table(table);
        Terminal.Line(table.Note ?? "");
        if (outcomes.Count == 1)
        {
            PrintUnpaid(squares[0], table.MoneyDecimals());
            Terminal.Line("Tail factor", Wording.Tail(squares[0].Fit, AgeScale.Of(squares[0])));
            Terminal.Line("Sampler", Wording.Convergence(squares[0].Fit));
        }

        Terminal.Notices(
            squares
                .SelectMany(square => square.Remarks)
                .GroupBy(notice => notice.Code)
                .Select(same =>
                    outcomes.Count == 1
                        ? same.First()
                        : new Notice(same.Key, $"{same.First().Message} (triangles: {same.Count():N0})")
                )
        );
        Terminal.Notices(
            Wording.LacksIndustryPriors(squares[0].Fit)
                ? [new Notice("wide_priors", $"{Wording.WidePriors} Add --line-of-business; ALL pools every line.")]
                : []
        );
        if (path is not null)
        {
            Terminal.Line("Wrote", path);
        }
    }
}
