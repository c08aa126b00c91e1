# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/linux,spi-nor25.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Small SPI NOR flash from Winbond, GigaDevice, ESMT and NexFlash

maintainers:
  - Spinor25 maintainers <maintainers@users.noreply.spinor25.example>

description:
  The parts that the spi-nor25 driver knows. It identifies them on a plain
  "jedec,spi-nor" node too, and reads the same properties there, but only a
  node that names its part is checked against this schema. "linux,spi-nor25"
  names no part. It asks for the driver, also for the parts that it would
  otherwise leave to spi-nor, such as the W25Q128JV.

# Without this, the fallback would select every other maker's flash as well.
select:
  properties:
    compatible:
      contains:
        pattern: "^(linux,spi-nor25|winbond,w25(q(40|16)cl|p[124]0)|gigadevice,gd25q40c|esmt,en25q40a|nexflash,nx25p[124]0)$"
  required:
    - compatible

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - esmt,en25q40a
          - gigadevice,gd25q40c
          - linux,spi-nor25
          - nexflash,nx25p10
          - nexflash,nx25p20
          - nexflash,nx25p40
          - winbond,w25p10
          - winbond,w25p20
          - winbond,w25p40
          - winbond,w25q16cl
          - winbond,w25q40cl
      - const: jedec,spi-nor

  reg:
    maxItems: 1

  vcc-supply:
    description: Enabled at probe, and disabled during system sleep.

  reset-gpios:
    maxItems: 1
    description: Released at probe and never pulsed.

  no-wp:
    type: boolean
    description:
      The /WP pin is not usable, so the status register must not be put under
      its control.

  broken-flash-reset:
    type: boolean
    description:
      A reset of the board does not reset the chip. Rules out QPI and erase
      suspend.

  m25p,fast-read:
    type: boolean
    description: Read by 0Bh on one line, also at a clock that 03h would allow.

  spi-cpol: true
  spi-cpha: true

  linux,erase-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The erase block that the MTD reports, in bytes.
    enum: [4096, 32768, 65536]

  linux,lock-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Write-protected at probe, on top of what is protected already, or in its
      place if the part cannot protect both. It must be one of the part's ranges.
    items:
      - description: First byte
        maximum: 0xffffff
      - description: Length in bytes
        minimum: 1
        maximum: 0x1000000

  linux,unlock:
    type: boolean
    description:
      Clear the protection that is found at probe. With linux,lock-range, that
      range is then all that is protected.

  linux,no-new-locks:
    type: boolean
    description:
      A lock only puts back what an unlock has taken. For a board whose tools
      lock after each write, and rely on that having no effect.

  linux,volatile-protection:
    type: boolean
    description:
      Locks and unlocks through the MTD device last only until the chip loses
      power. linux,lock-range and linux,unlock are still stored.

  linux,allow-permanent-lock:
    type: boolean
    description: Let the user freeze the status register for good.

  linux,no-erase-suspend:
    type: boolean
    description: Reads wait for an erase instead of suspending it.

  linux,power-down-delay-ms:
    description:
      Enter deep power-down after this long without work. Leave it out if a
      boot ROM must read the chip after a reset and does not wake it.

  linux,quad-program:
    type: boolean
    description:
      Program on four data lines. Some controllers accept that and send other
      data, so the first page is read back.

  linux,verify-writes:
    type: boolean
    description: Read every program and erase back, and compare.

  linux,store-qe:
    type: boolean
    description:
      Store the QE bit at probe, for a boot ROM or an FPGA that reads the chip
      on four lines without setting it.

  linux,qpi:
    type: boolean
    description: Send opcodes on four lines too.

required:
  - compatible
  - reg

dependencies:
  spi-cpol: [ spi-cpha ]
  spi-cpha: [ spi-cpol ]

allOf:
  - $ref: /schemas/mtd/mtd.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      properties:
        compatible:
          contains:
            pattern: "25p[124]0$"
    then:
      properties:
        linux,erase-size:
          const: 65536
  - if:
      properties:
        compatible:
          not:
            contains:
              enum: ["esmt,en25q40a", "linux,spi-nor25"]
    then:
      properties:
        linux,qpi: false

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        flash@0 {
            compatible = "esmt,en25q40a";
            reg = <0>;
            spi-max-frequency = <50000000>;
            spi-rx-bus-width = <4>;
            spi-tx-bus-width = <4>;
            linux,qpi;
            linux,lock-range = <0 0x10000>;
            linux,power-down-delay-ms = <100>;
        };
    };
