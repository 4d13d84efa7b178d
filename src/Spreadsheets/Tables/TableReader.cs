namespace Bondy.Spreadsheets;

/// <summary>Reads one table: its rows, then its labels, then its amounts.</summary>
/// <param name="field">The name for amounts that have none.</param>
internal sealed class TableReader(
    SheetTable found,
    string field,
    Reading file,
    ImportOptions options,
    List<Notice> notices
)
{
    private const int ColumnsListed = 20;

    public TriangleAsRead Read(ImportLimits limits, CancellationToken cancellation)
    {
        var table = Named();
        var grid = table.Grid;
        var entries = new TableEntries(table, notices, limits, cancellation);
        if (entries.All.Count == 0)
        {
            throw new InputException("no_triangle", $"The table at {table} has no rows of data.");
        }

        CheckWidths(table, entries);
        var columns = table.All(Role.Amount);
        var isListing = table.Layout == Layout.ClaimListing;
        if (isListing)
        {
            ListingBuilder.RequireOptions(table, options, entries);
        }

        var timeline = isListing ? null : new Timeline(table, entries, options, notices);
        var amounts = new AmountReader(
            grid,
            AmountCells(entries, columns),
            options.DecimalMark,
            file.Separator,
            notices
        );
        UnusedNumbers.Note(table, entries, notices);
        List<Cell>[] cells;
        Reading dated;
        Column? status = null;
        if (timeline is null)
        {
            var listing = new ListingBuilder(table, entries, amounts, field, options, notices);
            cells = listing.Build(limits, cancellation);
            status = listing.Tally?.Status;
            dated = file with { DateOrder = listing.Dates.Order };
        }
        else
        {
            var builder = new CellBuilder(table, entries, timeline, amounts, field, options, notices);
            cells = builder.Build(limits, cancellation);
            dated = timeline.Describe(file);
        }

        var triangle = new Triangle([
            .. cells.Select((own, slice) => new Slice(entries.MetadataOf(slice, amounts.Mark), own)),
        ]);

        if (options.RiskBasis is null)
        {
            triangle = RiskBases.FromHeading(triangle, table, entries.Origins.All[0].Text, notices);
        }

        NoteIgnoredColumns(table, status);
        NoteTotalSlice(triangle);
        NoteOtherKind(table);
        return new TriangleAsRead(
            triangle,
            dated with
            {
                Layout = table.Layout,
                Sheet = grid.Sheet,
                HeaderRow = table.HeaderRow >= 0 && !grid.IsTransposed ? table.HeaderRow + 1 : null,
                Basis = table[Role.PreviousValuation] is not null
                    ? Basis.Incremental
                    : options.Basis ?? Basis.Cumulative,
                DecimalMark = amounts.Mark,
                Columns =
                [
                    .. table
                        .Columns.Where(column => column.Index >= 0)
                        .Select(column => new ColumnReading(
                            grid.Sheet,
                            grid.IsTransposed ? $"row {column.Index + 1}" : Grid.Letters(column.Index),
                            column.Header,
                            column.Role,
                            table.IsMatrix && column.Role is Role.Age or Role.Valuation ? field : column.Field
                        )),
                ],
                RowsSkipped = entries.Skipped.Count,
                SkippedRows = entries.Skipped.First,
            }
        );
    }

    private void NoteIgnoredColumns(SheetTable table, Column? status)
    {
        var ignored = table
            .All(Role.Ignore)
            .Where(column => column != status && ColumnChoices.Role(options, column) is null)
            .Select(column => $"{Grid.Letters(column.Index)} ({Quote(column.Header)})")
            .ToList();
        if (ignored.Count > 0)
        {
            var listed = string.Join(", ", ignored.Take(ColumnsListed));
            notices.Add(
                new Notice("columns_ignored", $"These columns are not read: {listed}. Give one a role with columns.")
            );
        }
    }

    private void NoteOtherKind(SheetTable table)
    {
        if (TableChoice.HoldsRatios(table))
        {
            notices.Add(
                new Notice(
                    "looks_like_ratios",
                    $"The table at {table} was read as losses, but looks like link ratios. Send the losses themselves."
                )
            );
        }

        var hasClaims = table.All(Role.Key).Any(column => Vocabulary.Claim().IsMatch(column.Words));
        if (table.Layout == Layout.LongTable && hasClaims)
        {
            notices.Add(
                new Notice("looks_like_listing", $"Each claim was read as a slice of its own. {Listings.Advice}")
            );
        }
    }

    private void NoteTotalSlice(Triangle triangle)
    {
        if (
            triangle.Slices.Count > 1
            && triangle.Slices.Any(slice =>
                slice
                    .Metadata.Keys()
                    .Any(key => Vocabulary.Words(key.Value.ToString()) is "total" or "grand total" or "all")
            )
        )
        {
            notices.Add(
                new Notice(
                    "total_slice",
                    "One slice seems to be the total of the others. Choose one with slice when fitting, "
                        + "or its losses count twice."
                )
            );
        }
    }

    private static IEnumerable<GridPlace> AmountCells(TableEntries entries, Column[] columns)
    {
        foreach (var entry in entries.All)
        {
            yield return new GridPlace(entry.Row, entry.Column);
            foreach (var column in columns)
            {
                yield return new GridPlace(entry.Row, column.Index);
            }
        }
    }

    /// <summary>
    /// A number past the last heading usually means that an unquoted 1,200 has split in two and moved the rest along.
    /// </summary>
    private void CheckWidths(SheetTable table, TableEntries entries)
    {
        if (file.Separator is not ("," or " ") || table.Grid.IsTransposed)
        {
            return;
        }

        var width =
            1
            + table
                .Columns.Where(column => column.Header.Length > 0 || column.Role != Role.Ignore)
                .Max(column => column.Index);
        foreach (var entry in entries.All)
        {
            if (
                table.Grid.Width(entry.Row) > width
                && Amount.IsNumber(table.Grid[entry.Row, width])
                && ColumnChoices.Role(options, new Column(width, "", Role.Ignore)) is null
            )
            {
                throw new InputException(
                    "ambiguous_file",
                    $"{table.Grid.Cite(entry.Row, width)} has no heading. "
                        + "Put quotation marks around numbers that hold a separator, or give the column a heading.",
                    "columns"
                );
            }
        }
    }

    /// <summary>
    /// A long table's one column of losses takes the default name when its own says nothing, as Value or Amount do.
    /// Expenses are taken for losses only in a table that has no others.
    /// </summary>
    private SheetTable Named()
    {
        if (found.Layout is not (Layout.LongTable or Layout.ClaimListing) || found[Role.FieldName] is not null)
        {
            return found;
        }

        var amounts = found
            .All(Role.Amount)
            .Where(column => !Measures.IsPremium(column.Words) && column.Field != Cumulation.PremiumField)
            .ToList();
        var losses = amounts.FindAll(column =>
            !Measures.IsOther(column.Header) && FieldMeanings.Of(column.Field ?? "") == FieldMeaning.Other
        );
        if (losses is [var only] && Measures.LossField(only.Header) is null && IsOpen(only))
        {
            // A listing holds money, even in a file called closed-claims.
            var isMisnamed = found.Layout == Layout.ClaimListing && FieldMeanings.Of(field).IsCount();
            return Renamed(only, isMisnamed ? Measures.PaidField : field);
        }

        var hasLosses = losses.Count > 0 || amounts.Exists(column => Measures.IsLoss(column.Field));
        var expenses = amounts.FindAll(column => Measures.BasisOf(column.Header) is not null && IsOpen(column));
        if (hasLosses || expenses is not [var expense] || Measures.BasisOf(expense.Header) is not { } basis)
        {
            return found;
        }

        notices.Add(
            new Notice("field_assumed", $"There are no losses, so {Quote(expense.Header)} is stored as {basis}.")
        );
        return Renamed(expense, basis);

        bool IsOpen(Column column) => ColumnChoices.Role(options, column) is null;
        SheetTable Renamed(Column renamed, string name) =>
            found with
            {
                Columns =
                [
                    .. found.Columns.Select(column => column == renamed ? column with { Field = name } : column),
                ],
            };
    }
}
