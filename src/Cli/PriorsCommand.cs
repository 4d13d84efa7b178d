using System.CommandLine;
using Bondy.Reserving.Industry;

namespace Bondy.Cli;

internal static class PriorsCommand
{
    public static Command Create()
    {
        var command = new Command(
            "priors",
            """
            Show the industry priors.

            Example:
              bondy priors --loss-definition paid --line-of-business CA
            """
        );
        var flags = new Flags(command, typeof(PriorQuery));
        command.SetAction(parsed =>
        {
            var listing = flags.Given(parsed).Take<PriorQuery>().Find();
            if (parsed.GetValue(flags.Json))
            {
                Terminal.Json(listing);
                return;
            }

            foreach (var set in listing.Results)
            {
                IReadOnlyList<TableCell> Row(string name, Func<LinePriors, string> value) =>
                    [name, .. set.Lines.Values.Select(TableCell (line) => value(line))];
                Terminal.Line($"{set.LossDefinition} losses", $"{set.Version}, from {set.Insurers} insurers");
                Terminal.Table(
                    new Table(
                        "Priors",
                        ["", .. set.Lines.Keys.Select(TableCell (code) => code)],
                        [
                            Row("insurers", line => line.Proxy is null ? $"{line.Insurers}" : $"as {line.Proxy}"),
                            Row("recency_decay", line => $"{line.RecencyDecay}"),
                            .. set
                                .Lines.Values.First()
                                .Priors.Keys.Select(key => Row(key, line => $"{line.Priors[key]:0.000}")),
                        ]
                    )
                );
            }

            Terminal.Line(
                "Lines",
                string.Join("; ", listing.LineNames.Select(line => $"{line.Key} {line.Value.ToLowerInvariant()}"))
            );
            Terminal.Line("Data", listing.Results[0].Credit);
        });
        return command;
    }
}
