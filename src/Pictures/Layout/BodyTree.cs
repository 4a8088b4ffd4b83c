using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ModCsa.Pictures.Layout;

/// <summary>
/// Bodies in nested boxes, so that a distant box acts as one charge (Barnes and Hut 1986) and only near bodies are
/// tested for collisions.
/// </summary>
internal sealed class BodyTree(Body[] bodies)
{
    private const int LeafSize = 6;

    /// <summary>Indices of bodies, with each cell's together.</summary>
    private readonly int[] _order = [.. Enumerable.Range(0, bodies.Length)];

    /// <summary>In preorder.</summary>
    private readonly Cell[] _cells = new Cell[2 * bodies.Length];
    private int _count;

    public void Build()
    {
        _count = 0;
        if (_order.Length > 0)
        {
            Add(0, _order.Length);
        }
    }

    /// <summary>Sets each body's push away from all the others.</summary>
    public void Repel(double reach)
    {
        for (var first = 0; first < _order.Length; first += Vector256<double>.Count)
        {
            RepelFour(first, reach * reach);
        }
    }

    /// <summary>Moves a body and each that it overlaps apart, the smaller one farther.</summary>
    public void Collide(Body body)
    {
        var own = new Circle(body.X, body.Y, body.Room).Box;
        for (var at = 0; at < _count;)
        {
            ref var cell = ref _cells[at];
            if (!cell.Occupied.Overlaps(own))
            {
                at = cell.Next;
            }
            else if (cell.Next == ++at)
            {
                foreach (var index in _order.AsSpan(cell.Start..cell.End))
                {
                    var other = bodies[index];
                    var (x, y) = (body.X == other.X ? 1e-3 : body.X - other.X, body.Y - other.Y);
                    var room = body.Room + other.Room;
                    if ((x * x) + (y * y) < room * room && other != body)
                    {
                        var distance = Circle.Length(x, y);
                        var push = (room - distance) / distance;
                        var share = other.Room * other.Room / ((body.Room * body.Room) + (other.Room * other.Room));
                        body.Move(x * push * share, y * push * share);
                        other.Move(-x * push * (1 - share), -y * push * (1 - share));
                    }
                }
            }
        }
    }

    /// <summary>The force from one charge, in the lanes that are chosen and within reach, and zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Force(Vector256<double> square, double charge, Vector256<double> chosen, double squaredReach) =>
        (Vector256.Create(charge) / (square + Vector256.Create(4.0))) & chosen & Vector256.LessThan(square, Vector256.Create(squaredReach));

    /// <summary>
    /// Neighbours in the order open nearly the same cells, so four walk the tree together, one in each lane of a vector.
    /// A lane that has taken a cell as one charge waits until the walk leaves it. So each body gets the very sum that it would alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RepelFour(int first, double squaredReach)
    {
        var ownX = Vector256.Create(At(first).X, At(first + 1).X, At(first + 2).X, At(first + 3).X);
        var ownY = Vector256.Create(At(first).Y, At(first + 1).Y, At(first + 2).Y, At(first + 3).Y);
        Vector256<double> forceX = default, forceY = default, waitsUntil = default;
        for (var at = 0; at < _count;)
        {
            ref var cell = ref _cells[at];
            var x = ownX - Vector256.Create(cell.X);
            var y = ownY - Vector256.Create(cell.Y);
            var square = (x * x) + (y * y);
            var walking = Vector256.LessThanOrEqual(waitsUntil, Vector256.Create((double)at));
            var far = walking & Vector256.GreaterThan(square, Vector256.Create(cell.SquaredDiagonal));
            var force = Force(square, cell.Charge, far, squaredReach);
            forceX += (x * force) & far;
            forceY += (y * force) & far;
            waitsUntil = Vector256.ConditionalSelect(far, Vector256.Create((double)cell.Next), waitsUntil);
            var near = Vector256.AndNot(walking, far);
            if (near.ExtractMostSignificantBits() == 0)
            {
                at = cell.Next;
            }
            else if (cell.Next == ++at)
            {
                for (var index = cell.Start; index < cell.End; index++)
                {
                    var other = bodies[_order[index]];
                    x = ownX - Vector256.Create(other.X);
                    y = ownY - Vector256.Create(other.Y);
                    force = Force((x * x) + (y * y), other.Charge, near, squaredReach);
                    forceX += x * force;
                    forceY += y * force;
                }
            }
        }

        for (var lane = 0; lane < Vector256<double>.Count && first + lane < _order.Length; lane++)
        {
            At(first + lane).PushX = forceX[lane];
            At(first + lane).PushY = forceY[lane];
        }
    }

    /// <summary>The body at a place in the order. The last one fills the lanes beyond it.</summary>
    private Body At(int place) => bodies[_order[Math.Min(place, _order.Length - 1)]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int start, int end)
    {
        double left = double.MaxValue, top = double.MaxValue, right = double.MinValue, bottom = double.MinValue;
        double charge = 0, x = 0, y = 0, room = 0;
        var order = _order;
        foreach (var index in order.AsSpan(start..end))
        {
            var body = bodies[index];
            left = double.MinNative(body.X, left);
            right = double.MaxNative(body.X, right);
            top = double.MinNative(body.Y, top);
            bottom = double.MaxNative(body.Y, bottom);
            room = double.MaxNative(body.Room, room);
            charge += body.Charge;
            x += body.Charge * body.X;
            y += body.Charge * body.Y;
        }

        var at = _count++;
        var box = new Box(left, top, right, bottom);
        if (end - start > LeafSize)
        {
            // Split the longer side in half.
            var isWide = box.Width > box.Height;
            var split = isWide ? box.X : box.Y;
            var middle = start;
            for (var index = start; index < end; index++)
            {
                // Which side a body is on is a coin toss, so this takes no branch: one that stays swaps with itself.
                var body = bodies[order[index]];
                var moves = (isWide ? body.X : body.Y) < split ? 1 : 0;
                var place = index + (moves * (middle - index));
                (order[index], order[place]) = (order[place], order[index]);
                middle += moves;
            }

            middle = middle == start || middle == end ? (start + end) / 2 : middle;
            Add(start, middle);
            Add(middle, end);
        }

        // A body is never farther from its own cell's centre than the diagonal, so it does not repel itself.
        var squaredDiagonal = (box.Width * box.Width) + (box.Height * box.Height) + 1;
        _cells[at] = new Cell(x / charge, y / charge, charge, squaredDiagonal, box.Grown(room), start, end, _count);
    }

    /// <param name="Next">The first cell that is not inside this one.</param>
    private readonly record struct Cell(
        double X, double Y, double Charge, double SquaredDiagonal, Box Occupied, int Start, int End, int Next);
}
