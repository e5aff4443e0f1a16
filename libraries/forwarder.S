/* A library whose functions jump to their namesakes in libCulletGL. `forwarders` adds a `forward NAME` for each.
 *
 * A library that only depended on libCulletGL would not do: the linker refuses names that -lGL does not itself
 * define, and under LD_PRELOAD the system's libraries would be searched first.
 *
 * Each function jumps through a slot, which is followed by its name. The slot starts at `bind`, which looks the name
 * up and fills the slot. So loading looks nothing up, and a call works even before constructors have run. */

.macro forward name
    .data
    .balign 8
.Lslot_\name:
    .quad bind
    .asciz "\name"

    .text
    .balign 16
    .globl \name
    .type \name, %function
\name:
#if defined(__x86_64__)
    lea .Lslot_\name(%rip), %r11
    jmp *(%r11)
#elif defined(__aarch64__)
    adrp x16, .Lslot_\name
    add x16, x16, :lo12:.Lslot_\name
    ldr x17, [x16]
    br x17
#else
#error "there are forwarders only for x86-64 and AArch64"
#endif
    .size \name, . - \name
.endm

/* It keeps every register that may hold an argument, and the stack aligned to 16 bytes. */
    .text
bind:
#if defined(__x86_64__)
    .irp register, rdi, rsi, rdx, rcx, r8, r9, r11
    push %\register
    .endr
    sub $128, %rsp
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
    movups %xmm\number, 16 * \number(%rsp)
    .endr

    lea 8(%r11), %rdi
    call cullet_entry_point@PLT

    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
    movups 16 * \number(%rsp), %xmm\number
    .endr
    add $128, %rsp
    .irp register, r11, r9, r8, rcx, rdx, rsi, rdi
    pop %\register
    .endr
    mov %rax, (%r11)
    jmp *%rax
#elif defined(__aarch64__)
    sub sp, sp, 144
    stp x16, x30, [sp, 128]
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
    str x\number, [sp, 16 * \number]
    str d\number, [sp, 16 * \number + 8]
    .endr

    add x0, x16, 8
    bl cullet_entry_point
    mov x17, x0

    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
    ldr x\number, [sp, 16 * \number]
    ldr d\number, [sp, 16 * \number + 8]
    .endr
    ldp x16, x30, [sp, 128]
    add sp, sp, 144
    str x17, [x16]
    br x17
#endif

    .section .note.GNU-stack, "", %progbits
