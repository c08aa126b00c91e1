# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/spi/linux,spi-norsim.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Virtual SPI controller with simulated NOR flash

maintainers:
  - Spinor25 maintainers <maintainers@users.noreply.spinor25.example>

description:
  A controller that exists only in software, with a simulated flash chip on
  each chip select. Its children are ordinary flash or spidev nodes. What they
  claim need not be what is in the socket.

allOf:
  - $ref: /schemas/spi/spi-controller.yaml#

properties:
  compatible:
    const: linux,spi-norsim

  linux,parts:
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    description: The chip on each chip select; "none" is an empty socket.
    minItems: 1
    maxItems: 8
    items:
      enum:
        - w25q40cl
        - w25q16cl
        - gd25q40c
        - en25q40a
        - w25p10
        - w25p20
        - w25p40
        - w25q16jv
        - w25q16jv-m
        - w25q32jv
        - w25q32jv-m
        - w25q64jv
        - w25q64jv-m
        - w25q128jv
        - w25q128jv-m
        - none

  linux,bus-width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Data lines of the controller.
    enum: [1, 2, 4]
    default: 4

  linux,clock-hz:
    description: Top clock of the controller.
    minimum: 1
    default: 50000000

  linux,fifo-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Most data bytes in one operation or transfer; 0 is no limit.
    default: 0

  linux,op-cost-ns:
    description: Time spent before the clocks of each operation.
    default: 5000

  linux,no-mem-ops:
    type: boolean
    description: Offer plain SPI transfers only.

  linux,dirmap:
    type: boolean
    description: Offer direct mapping, for reads and writes.

  linux,poll-status:
    type: boolean
    description: Offer status polling by the controller.

  linux,strict-dma:
    type: boolean
    description: Refuse and count buffers on the stack or in vmalloc memory.

  linux,quirks:
    $ref: /schemas/types.yaml#/definitions/string-array
    description:
      Ways in which to behave like the drivers of real controllers. They are
      described in Documentation/simulator-quirks.rst.
    minItems: 1
    maxItems: 28
    items:
      enum:
        - clock-latched
        - prescaler-sticks
        - setup-refuses-slower
        - minimum-clock
        - no-maximum-clock
        - clocks-stop-early
        - fixed-opcodes
        - no-wide-address
        - fast-read-fails
        - four-data-bytes
        - seven-byte-commands
        - program-128-or-1
        - read-16-or-1
        - data-out-on-one-line
        - unaligned-in-on-one-line
        - width-from-data
        - width-needs-address
        - opcode-on-one-line
        - dummy-of-8-clocks
        - dummy-holds-level
        - dummy-needs-address
        - byte-after-address
        - aligned-reads-from-array
        - all-reads-from-array
        - mapping-reads-array
        - read-restarts
        - poll-timeout-logged
        - poll-timeout-succeeds

  linux,missing-opcodes:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description: Opcodes that the controller refuses as spi-mem operations.
    minItems: 1
    maxItems: 256

  linux,long-wires-hz:
    description: Above this clock, bits are read one clock late; 0 is never.
    default: 0

  firmware-name:
    maxItems: 1
    description: An image to load into the chip on chip select 0.

required:
  - compatible
  - linux,parts

unevaluatedProperties: false

examples:
  - |
    spi {
        compatible = "linux,spi-norsim";
        linux,parts = "w25q16cl", "none";
        linux,fifo-size = <64>;
        #address-cells = <1>;
        #size-cells = <0>;

        flash@0 {
            compatible = "jedec,spi-nor";
            reg = <0>;
            spi-max-frequency = <50000000>;
            spi-rx-bus-width = <4>;
            spi-tx-bus-width = <4>;
        };
    };
