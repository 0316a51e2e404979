using Parquet.Meta;

namespace SimRecorder;

/// <param name="schema">The column.</param>
/// <param name="split">A value's ticks, and its zone as <see cref="Remainders.OfTime"/> takes it.</param>
/// <param name="isUtc">For a timestamp, whether it is an instant or a clock reading. Null for a plain count.</param>
internal sealed class MicrosecondWriter<TTime>(
    SchemaColumn schema,
    Func<TTime, (long Ticks, int Zone)> split,
    bool? isUtc
) : IntegerWriter<long>(schema)
{
    public override void Annotate(SchemaElement element)
    {
        if (isUtc is not { } utc)
            return;
        element.ConvertedType = ConvertedType.TIMESTAMP_MICROS;
        element.LogicalType = new LogicalType
        {
            TIMESTAMP = new TimestampType
            {
                IsAdjustedToUTC = utc,
                Unit = new TimeUnit { MICROS = new MicroSeconds() },
            },
        };
    }

    protected override void Fill(RowBatch batch, int column, int start, Span<long> cells)
    {
        var times = batch.Values<TTime>(column)[start..];
        var remainders = NextRemainders(cells.Length);
        var origin = isUtc is null ? 0 : DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMicrosecond;
        for (var i = 0; i < cells.Length; i++)
        {
            var (ticks, zone) = split(times[i]);
            cells[i] = (ticks / TimeSpan.TicksPerMicrosecond) - origin;
            remainders[i] = Remainders.OfTime(ticks, zone);
        }
    }
}
