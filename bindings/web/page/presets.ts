// The scenes on the menu, which are those of examples/. The first is the one that the page opens on.
import baffledTank from "../../../examples/baffled-tank.json";
import camberedWing from "../../../examples/cambered-wing.json";
import disks1000 from "../../../examples/disks-1000.json";
import ellipses15 from "../../../examples/ellipses-15.json";
import fiveStirrers from "../../../examples/five-stirrers.json";
import fourDisks from "../../../examples/four-disks.json";
import pigtail from "../../../examples/pigtail.json";
import slits24 from "../../../examples/slits-24.json";
import square44 from "../../../examples/square-44.json";
import wallSlits4 from "../../../examples/wall-slits-4.json";
import type { Layer } from "../protocol";

export interface Preset {
    group: string;
    title: string;
    caption: string;
    text: string;
    layers: Layer[];
    playing: boolean;
}

function stirring(title: string, text: string, layers: Layer[], caption: string): Preset {
    return { group: "In motion", title, caption, text, layers, playing: true };
}

function figure(number: number, title: string, text: string): Preset {
    const caption = `After Figure ${number} of Nasser and Green (2018). Press Play to set it moving.`;
    return { group: "The paper's figures", title, caption, text, layers: ["streamlines", "speed"], playing: false };
}

export const PRESETS: Preset[] = [
    stirring("Five stirrers", fiveStirrers, ["dye", "streamlines"], "Drag a stirrer through the dye."),
    stirring("Pigtail braid", pigtail, ["dye"], "Three rods plait the dye, and its edges grow exponentially."),
    stirring("Baffled impeller", baffledTank, ["dye", "streamlines"], "Four blades turn between four baffles."),
    stirring("Aerofoil", camberedWing, ["dye", "forces"],
        "The Kutta condition sets the circulation. Turn the wing, and watch its lift."),
    figure(2, "Four disks", fourDisks),
    figure(3, "Fifteen ellipses", ellipses15),
    figure(4, "Forty-four in a square", square44),
    { ...figure(5, "A thousand disks", disks1000), layers: ["streamlines"] },
    figure(9, "Slits in the plane", slits24),
    figure(11, "Slits above a wall", wallSlits4),
];
