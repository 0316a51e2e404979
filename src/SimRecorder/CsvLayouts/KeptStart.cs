namespace SimRecorder;

/// <summary>
/// Opens a file's text once and keeps its start, so that any number of looks at that start and then one pass over the
/// whole text read and unpack each byte once.
/// </summary>
internal sealed class KeptStart(CsvContent content) : IDisposable
{
    // At most 16 MiB. A look that goes further, as through endless blank lines, costs another pass.
    private const int MostBlocks = 256;

    // An empty block is the end of the text.
    private readonly List<byte[]> _blocks = [];
    private readonly byte[] _buffer = new byte[CsvContent.BlockBytes];

    // Stands just past the blocks. Null once a reader has taken it, or it has failed.
    private Stream? _rest = content.Open();

    /// <summary>The text from its first byte, for a look at its start, which is kept.</summary>
    public Stream Look() => new Reader(this, keeps: true);

    /// <summary>The text from its first byte, for a pass over all of it, which keeps no more.</summary>
    public Stream Pass() => new Reader(this, keeps: false);

    public void Dispose() => _rest?.Dispose();

    private void TryKeepBlock()
    {
        if (_rest is null || _blocks.Count == MostBlocks)
            return;
        try
        {
            var length = _rest.Read(_buffer);
            _blocks.Add(_buffer[..length]);
        }
        catch (InvalidDataException)
        {
            // The look may end before the damage. If it does not, it meets the damage in a stream of its own.
            _rest.Dispose();
            _rest = null;
        }
    }

    // The caller owns the stream.
    private Stream TakeRest()
    {
        var rest = _rest ?? OpenPastBlocks();
        _rest = null;
        return rest;
    }

    private Stream OpenPastBlocks()
    {
        var text = content.Open();
        try
        {
            foreach (var block in _blocks)
                text.ReadExactly(_buffer, 0, block.Length);
            return text;
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    private sealed class Reader(KeptStart start, bool keeps) : ForwardStream
    {
        private int _block;
        private int _offset;
        private Stream? _rest;

        private bool IsPastBlocks => _block == start._blocks.Count;

        public override int Read(Span<byte> buffer)
        {
            if (keeps && IsPastBlocks)
                start.TryKeepBlock();
            if (!IsPastBlocks)
                return ReadBlock(buffer);
            _rest ??= start.TakeRest();
            return _rest.Read(buffer);
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                _rest?.Dispose();
            base.Dispose(disposing);
        }

        private int ReadBlock(Span<byte> buffer)
        {
            var unread = start._blocks[_block].AsSpan(_offset);
            if (unread.IsEmpty)
                return 0;
            var length = Math.Min(unread.Length, buffer.Length);
            unread[..length].CopyTo(buffer);
            _offset += length;
            if (length == unread.Length)
            {
                _block++;
                _offset = 0;
            }

            return length;
        }
    }
}
