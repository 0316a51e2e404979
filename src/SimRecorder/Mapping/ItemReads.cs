namespace SimRecorder;

/// <summary>How a list or a dictionary is read where its expressions cannot be compiled.</summary>
/// <param name="Count">Refuses items that have no column, and says how many of the columns to look at.</param>
/// <param name="Has">Whether one of those has an item. Null if all have.</param>
/// <param name="Get">A function from the collection and the index of a column to its item.</param>
internal sealed record ItemReads(Func<object, int> Count, Func<object, int, bool>? Has, Delegate Get);
