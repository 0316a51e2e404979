namespace SimRecorder;

/// <summary>
/// A destination for rows. One recorder owns it, makes one call at a time, and disposes it. Write
/// <see cref="Open"/>, <see cref="Write"/>, <see cref="Flush"/> and <c>Dispose</c>; the rest is optional.
/// </summary>
/// <remarks>
/// Let exceptions escape. The recorder reports the first one, and from then on calls only <c>Dispose</c>.
/// </remarks>
public interface ISink : IDisposable
{
    /// <summary>On which thread, and how soon, the sink is given its rows.</summary>
    SinkDelivery Delivery => SinkDelivery.Background;

    /// <summary>
    /// The full path of what <see cref="Start"/> empties, if anything, so that a table is never replayed over its own
    /// source.
    /// </summary>
    string? ReplacedPath => null;

    /// <summary>Called first, during <c>Build()</c>. An exception fails the build.</summary>
    void Open(Schema schema);

    /// <summary>
    /// Called once every sink has opened. Replace existing data here, so that a failed build harms none.
    /// </summary>
    void Start() { }

    /// <summary>Takes at least one row. The batch is valid only during the call.</summary>
    void Write(RowBatch batch);

    /// <summary>
    /// Takes the time and the keys of objects that have left, in order with the rows: those that were passed to
    /// <c>Forget</c> or have failed <c>Where</c>, and under <c>OnChange</c> those missing from a <c>RecordAll</c>.
    /// </summary>
    void Leave(RowBatch departures) { }

    /// <summary>
    /// Takes the rows of objects that have come back as they left, for which <c>OnChange</c> records no row.
    /// </summary>
    void ComeBack(RowBatch rows) { }

    /// <summary>
    /// Passes on whatever the sink holds back. Called by the recorder's <c>Flush</c> and <c>Dispose</c>.
    /// </summary>
    void Flush();

    /// <summary>
    /// Called about twice a second on a <see cref="SinkDelivery.Background"/> sink, once it has the rows so far.
    /// </summary>
    void Tick() { }

    /// <summary>Called after the last <see cref="Flush"/>, and only if the sink has been given every row.</summary>
    void Complete() { }
}

/// <summary>On which thread, and how soon, a sink is given its rows.</summary>
public enum SinkDelivery
{
    /// <summary>On a thread of its own, in large batches, and within about a second. For formatting and I/O.</summary>
    Background,

    /// <summary>On the recording thread, in large batches. For a sink that only copies or counts.</summary>
    Batched,

    /// <summary>On the recording thread, before each recording call returns. For output that people watch.</summary>
    Immediate,
}
