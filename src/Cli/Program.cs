using System.CommandLine;
using System.CommandLine.Help;
using Bondy.Cli;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Squares;

// Most of a short run is compiling, so another core compiles the model while this one reads the options and the file.
if (args is ["square" or "backtest" or "review", ..] && Environment.ProcessorCount > 1)
{
    var withLine = args[0] == "review" || args.Any(word => word.StartsWith("--line-of", StringComparison.Ordinal));
    _ = Task.Run(() => ReportTables.Reserves(JitWarmUp.Run(withLine).Summary));
}

// A RootCommand would take the assembly's name, which is not what people type.
var root = new Command(
    "bondy",
    """
    Bayesian loss reserving.

    Examples:
      bondy square losses.xlsx --line-of-business CA
      bondy review losses.xlsx --output review.html
      bondy backtest book.csv --cut-date 2020-12-31
      bondy serve

    Exit codes: 0 done, 1 bad input or set-up, 2 wrong usage, 3 some of several triangles or segments failed.
    """
)
{
    new HelpOption(),
    new VersionOption(),
};

(string Name, Func<Command> Create)[] commands =
[
    ("square", SquareCommand.Create),
    ("review", ReviewCommand.Create),
    ("backtest", BacktestCommand.Create),
    ("priors", PriorsCommand.Create),
    ("serve", ServeCommand.Create),
    ("keys", KeysCommand.Create),
    ("store", StoreCommand.Create),
];

// Listing a command's flags is slow, so the others are left out when one is named.
var named = Array.FindAll(commands, command => command.Name == args.FirstOrDefault());
foreach (var (_, create) in named.Length > 0 ? named : commands)
{
    root.Add(create());
}

var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
try
{
    if (parsed.Errors.Count > 0 && args.Length > 0)
    {
        throw new UsageException(parsed.Errors[0].Message);
    }

    // The service handles signals itself, and everything else may simply be killed.
    return await (args.Length > 0 ? parsed : root.Parse("--help")).InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
    );
}
catch (UsageException fault)
{
    Terminal.Error($"{fault.Message} See bondy --help.");
    return ExitCodes.Usage;
}
catch (Exception fault) when (Terminal.IsUsers(fault))
{
    Terminal.Error(fault.Message);
    return ExitCodes.Failed;
}
catch (Exception fault) when (StoreCommand.IsStoreFault(fault))
{
    Terminal.Error($"The store failed: {fault.GetBaseException().Message}");
    return ExitCodes.Failed;
}
