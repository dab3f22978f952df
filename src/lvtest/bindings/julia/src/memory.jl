# Room for results, and for what the library reads or writes in another layout than the user's.

"Enough for x and F in every problem of a fixed size."
const STACK_ENTRIES = 64

"Asking the system for its free memory takes microseconds, which only a result of this size (8 MB) hides."
const UNCHECKED_ENTRIES = 2^20

@inline require_room(entries::Int) = entries <= UNCHECKED_ENTRIES || require_large_room(entries)

# Linux grants more memory than it has, and kills the process that then fills it. The others swap, or refuse.
available_bytes() = Sys.islinux() ? Sys.free_memory() : Sys.total_memory()

@noinline function require_large_room(entries::Int)
    bytes = 8.0 * entries
    if entries <= typemax(Cint)  # the library counts in C's int
        bytes <= available_bytes() && return true
        GC.gc()
        bytes <= available_bytes() && return true
    end
    gigabytes = round(bytes / 1e9, sigdigits=3)
    throw(ArgumentError("an array of $entries numbers ($gigabytes GB) is too large for memory"))
end

@inline function new_array(dimensions::Int...)
    require_room(prod(dimensions))
    return Array{Float64}(undef, dimensions...)
end

"Calls `f` with a pointer to that many numbers, which the garbage collector never sees."
@inline function with_scratch(f::F, entries::Int) where {F}
    entries <= STACK_ENTRIES || return with_heap_scratch(f, entries)
    stack = Ref{NTuple{STACK_ENTRIES,Float64}}()
    return GC.@preserve stack f(Ptr{Float64}(pointer_from_objref(stack)))
end

function with_heap_scratch(f::F, entries::Int) where {F}
    require_room(entries)
    heap = Ptr{Float64}(Libc.malloc(sizeof(Float64) * entries))
    heap == C_NULL && throw(OutOfMemoryError())
    try
        return f(heap)
    finally
        Libc.free(heap)
    end
end

"Whether the library can use the vector's own memory."
is_contiguous(v::StridedVector{Float64}) = stride(v, 1) == 1
is_contiguous(v::AbstractVector) = false

"Fills `v` with the numbers at `source`."
@inline function load!(v::AbstractVector, source::Ptr{Float64})
    for (k, index) in enumerate(eachindex(v))
        @inbounds v[index] = unsafe_load(source, k)
    end
    return v
end

"Fills `a[1, :, :]`, then `a[2, :, :]` and so on, with the numbers at `source`. Each is a vector, or symmetric."
@inline function load_by_rows!(a::Array{Float64}, source::Ptr{Float64})
    rows = size(a, 1)
    columns = prod(Base.tail(size(a)))
    for column in 1:columns, row in 1:rows
        @inbounds a[row+(column-1)*rows] = unsafe_load(source, column + (row - 1) * columns)
    end
    return a
end
