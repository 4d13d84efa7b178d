using Bondy.Reserving.Options;

namespace Bondy.Api;

/// <summary>The stored forms of a fit's draws and of a prediction's reserves.</summary>
internal static class DrawsCodec
{
    private const int FirstSummary = 1;
    private const int FirstWithCase = 3;

    public static void Write(BinaryWriter writer, Posterior draws)
    {
        writer.WriteVersion();
        writer.Write(draws.Chains);
        writer.WriteList(draws.Names, writer.Write);
        writer.WriteList(draws.Values, values => writer.WriteNumbers(values));
    }

    public static Posterior ReadPosterior(BinaryReader reader)
    {
        reader.ReadVersion();
        return new Posterior(
            reader.ReadInt32(),
            reader.ReadList(reader.ReadString),
            reader.ReadList(reader.ReadNumbers)
        );
    }

    public static void Write(BinaryWriter writer, ReserveDraws reserves)
    {
        writer.WriteVersion();
        writer.Write(reserves.LossField);
        writer.WriteDate(reserves.ValuationDate);
        writer.Write(reserves.DrawCount);
        writer.WriteList(reserves.Origins, origin =>
        {
            writer.Write(origin.Slice);
            writer.Write(origin.SliceLabel);
            writer.WritePeriod(origin.Period);
            writer.Write(origin.EarnedPremium ?? double.NaN);
            writer.WriteDate(origin.LatestDate);
            writer.Write(origin.Latest);
            writer.WriteDate(origin.HorizonDate);
            writer.WriteNumbers(origin.Projected);
            writer.WriteNumbers(origin.Ultimate);
        });
        writer.WriteList(reserves.Payments, payment =>
        {
            writer.WritePeriod(payment.Period);
            writer.WriteNumbers(payment.Amounts);
        });
        writer.Write(Json.Write(reserves.Notices));

        // Format 1's releases stop reading here.
        writer.Write(checked((byte)reserves.SummaryVersion));
        writer.WriteList(reserves.Origins, origin => writer.WriteNumbers(origin.Unexpired));
        if (reserves.SummaryVersion >= FirstWithCase)
        {
            writer.WriteNumbers([.. reserves.Origins.Select(origin => origin.Paid ?? double.NaN)]);
            writer.WriteNumbers([.. reserves.Origins.Select(origin => origin.Reported ?? double.NaN)]);
        }
    }

    public static ReserveDraws ReadReserves(BinaryReader reader)
    {
        reader.ReadVersion();
        var reserves = new ReserveDraws(
            reader.ReadString(),
            reader.ReadDate(),
            reader.ReadInt32(),
            reader.ReadList(() =>
                new OriginDraws(
                    reader.ReadInt32(),
                    reader.ReadString(),
                    reader.ReadPeriod(),
                    Known(reader.ReadDouble()),
                    reader.ReadDate(),
                    reader.ReadDouble(),
                    reader.ReadDate(),
                    reader.ReadNumbers(),
                    reader.ReadNumbers()
                )
            ),
            reader.ReadList(() => new PaymentDraws(reader.ReadPeriod(), reader.ReadNumbers())),
            Json.Read<Notice[]>(reader.ReadString())
        );
        var version = reader.BaseStream.ReadByte();
        if (version < 0)
        {
            return reserves with { SummaryVersion = FirstSummary };
        }

        var unexpired = reader.ReadList(reader.ReadNumbers);
        var origins = reserves.Origins.Zip(unexpired, (origin, draws) => origin with { Unexpired = draws });
        if (version >= FirstWithCase)
        {
            var paid = reader.ReadNumbers();
            var reported = reader.ReadNumbers();
            origins = origins.Select(
                (origin, i) => origin with { Paid = Known(paid[i]), Reported = Known(reported[i]) }
            );
        }

        return reserves with
        {
            SummaryVersion = version,
            Origins = [.. origins],
        };
    }

    private static double? Known(double number) => double.IsNaN(number) ? null : number;
}
