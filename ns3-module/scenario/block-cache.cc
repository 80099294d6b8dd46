// SPDX-License-Identifier: GPL-2.0-only

#include "block-cache.h"

#include <cstdlib>
#include <malloc.h>
#include <new>

namespace
{

/// Class `c` holds blocks from malloc with room for at least c * STEP + LEAST bytes, which are the
/// sizes that glibc hands out.
constexpr std::size_t STEP_BYTES = 16;
constexpr std::size_t LEAST_BYTES = 8;
constexpr std::size_t CLASSES = 64;
constexpr std::size_t MOST_BYTES = (CLASSES - 1) * STEP_BYTES;

struct FreeBlock
{
    FreeBlock* next;
};

struct Cache
{
    bool enabled;
    FreeBlock* first[CLASSES];
};

[[gnu::tls_model("initial-exec")]] constinit thread_local Cache g_cache{};

std::size_t
ClassFor(std::size_t bytes)
{
    // Class 0 stays empty, as malloc has no blocks that small.
    return bytes <= LEAST_BYTES ? 1 : (bytes - LEAST_BYTES + STEP_BYTES - 1) / STEP_BYTES;
}

void
Keep(void* block, std::size_t sizeClass)
{
    g_cache.first[sizeClass] = new (block) FreeBlock{g_cache.first[sizeClass]};
}

} // namespace

void
ns3::scenario::EnableBlockCache()
{
    g_cache.enabled = true;
}

void*
operator new(std::size_t bytes)
{
    if (bytes <= MOST_BYTES)
    {
        const auto sizeClass = ClassFor(bytes);
        if (auto* block = g_cache.first[sizeClass])
        {
            g_cache.first[sizeClass] = block->next;
            // A block that has lain here for long is no longer in the processor's cache.
            __builtin_prefetch(block->next, 1);
            return block;
        }
        bytes = sizeClass * STEP_BYTES + LEAST_BYTES;
    }
    if (auto* block = std::malloc(bytes))
    {
        return block;
    }
    throw std::bad_alloc();
}

void
operator delete(void* block) noexcept
{
    // A null pointer has no room, and so wraps round to a class that does not exist.
    const auto sizeClass =
        g_cache.enabled ? (malloc_usable_size(block) - LEAST_BYTES) / STEP_BYTES : CLASSES;
    if (sizeClass > 0 && sizeClass < CLASSES)
    {
        Keep(block, sizeClass);
        return;
    }
    std::free(block);
}

void
operator delete(void* block, std::size_t bytes) noexcept
{
    if (g_cache.enabled && block && bytes <= MOST_BYTES)
    {
        Keep(block, ClassFor(bytes));
        return;
    }
    std::free(block);
}
